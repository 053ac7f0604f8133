// The shop's own logins. A real site keeps them in its database; the tokens never leave the server but for scenes.

import { randomUUID } from 'node:crypto';
import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import type { TokenEndpointResponse, TokenEndpointResponseHelpers } from 'openid-client';
import type { ScannedScene } from 'scanpass/server';

const COOKIE = 'shop_session';

export type Tokens = TokenEndpointResponse & TokenEndpointResponseHelpers;

export interface Login {
  userId: string;
  name: string;
  /** Scanpass's session, which a back-channel logout names. */
  sid: unknown;
  tokens: Tokens;
  renewAt: number;
  /** A refresh token works once, so tabs that renew together share one request. */
  renewing?: Promise<void>;
}

const logins = new Map<string, Login>();

type User = ScannedScene['user'];

/** The Lantern app's id for the user, or else Scanpass's. */
export const customerId = ({ id, identities }: User): string => identities[0]?.subject ?? id;

export function loginFrom(tokens: Tokens): Login {
  const claims = tokens.claims();
  if (!claims) throw new Error('Scanpass sent no ID token.');
  const renewAt = Date.now() + Number(tokens.next_refresh_time) * 1000;
  const userId = customerId({ id: claims.sub, identities: (claims.identities ?? []) as User['identities'] });
  return { userId, name: claims.name as string, sid: claims.sid, tokens, renewAt };
}

export function currentLogin(context: Context): Login | undefined {
  return logins.get(getCookie(context, COOKIE) ?? '');
}

export function openLogin(context: Context, tokens: Tokens, secure: boolean): Login {
  const [id, login] = [randomUUID(), loginFrom(tokens)];
  logins.set(id, login);
  setCookie(context, COOKIE, id, { httpOnly: true, sameSite: 'Lax', secure, maxAge: 30 * 24 * 3600 });
  return login;
}

export function closeLogin(context: Context): void {
  logins.delete(deleteCookie(context, COOKIE) ?? '');
}

export function closeLoginsOf(sid: unknown): void {
  for (const [id, login] of logins) if (login.sid === sid) logins.delete(id);
}
