// The refresh grant. oidc-provider and the fast path only authenticate the app, and then both call this.

import { recordEvent } from '@/lib/core/events/record';
import { releasedClaims } from '@/lib/core/oauth/tokens/claims';
import { missingProof, readProof, spendProof } from '@/lib/core/oauth/tokens/dpop';
import { revokeGrant, SCOPES } from '@/lib/core/oauth/tokens/grants';
import { idleSecondsOf, lifetimes, timeClaims } from '@/lib/core/oauth/tokens/lifetimes';
import { createRecord, grantIdOf, holdSession, renewRecord } from '@/lib/core/oauth/tokens/records';
import { isUsable, rotate, type Rotation } from '@/lib/core/oauth/tokens/rotation';
import { findToken, type Token } from '@/lib/core/oauth/tokens/tokens';
import { revoke } from '@/lib/core/revocation/revoke';
import { queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { namesOf } from '@/lib/core/session/devices';
import { recordLastUse } from '@/lib/core/session/last-use';
import { lockUser } from '@/lib/core/session/locks';
import { findActiveSession } from '@/lib/core/session/sessions';
import { signJwt } from '@/lib/core/signing-keys/jwt';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/context';
import type { Services } from '@/lib/platform/services/services';
import { withTransaction } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';

const refusal = (oauthError: string, detail: string): Problem => new Problem('invalid_request', detail, { oauthError });
const ended = (): Problem =>
  refusal('invalid_grant', 'The refresh token is unknown, has ended, or is bound to another key.');

/** A login skips scopes that change nothing here. A client that repeats its list at a refresh gets the same. */
function scopesFor({ payload }: Token, asked = ''): string[] {
  const granted = payload.scope?.split(' ') ?? [];
  const wanted = [...new Set(asked.split(' '))].filter((name) => name !== 'offline_access' && SCOPES.includes(name));
  const missing = wanted.find((name) => !granted.includes(name));
  if (missing) throw refusal('invalid_scope', `The refresh token lacks the scope ${missing}.`);
  return wanted.length > 0 ? wanted : granted;
}

function idTokenFor(services: Services, { payload, account, session }: Token, scopes: string[]): Promise<string> {
  const { settings } = services;
  const { amr, authTime: auth_time, nonce, sid, clientId: aud } = payload;
  const login = { amr, auth_time, nonce, sid, aud, iss: settings.PUBLIC_URL };
  return signJwt(
    services,
    Object.assign(releasedClaims(account, scopes, settings), login, timeClaims(settings, session)),
  );
}

/** A device that has only this app's tokens is signed out, with the phones that it let in. A browser only loses the app. */
function endAsCopied({ services, address }: Call, app: App, { payload, session: { id } }: Token): Promise<void> {
  const { accountId: userId = '', grantId = '' } = payload;
  return withTransaction(services, async (stores) => {
    await lockUser(stores.db, userId);
    const session = await findActiveSession(stores.db, 'id', id);
    // Another replay may have come first.
    if (!session || !(await grantIdOf(stores.db, 'Grant', grantId))) return;
    if (session.has_cookie) {
      await revokeGrant(stores, grantId, app.client_id);
      await queueLogoutsWhere(stores.db, (where) => where.and({ session_id: id, client_id: app.client_id }));
    } else await revoke(stores, userId, { action: 'sign_out_device', sessionId: id, reason: 'token_reused' });
    const names = stores.db.selectFrom('sessions').select(['device', 'name', 'client_id']).where('id', '=', id);
    const { device, name } = namesOf(stores.settings, await names.executeTakeFirstOrThrow());
    await recordEvent(stores, 'token_reused', {
      userId,
      device: name ?? device,
      address,
      detail: { device, client_id: app.client_id },
    });
  });
}

/** Undefined when another request has changed the token first. */
async function issue(
  call: Call,
  app: App,
  found: Token,
  given: string,
  scopes: string[],
  jkt?: string,
): Promise<object | undefined> {
  const { services } = call;
  const { db, settings } = services;
  const { payload, session } = found;
  const rotation = payload.rotation as Rotation | undefined;
  // A secret or a key already makes a copy useless, and rotation would only lose logins (RFC 9700, 4.14).
  const isProtected = app.client_secret !== undefined || payload.jkt !== undefined;
  const kept = isUsable(given, rotation) ? { token: given, rotation } : undefined;
  const next = isProtected ? kept : rotate(given, rotation, Date.now(), settings.REFRESH_GRACE_SECONDS * 1000, jkt);
  if (next === 'copied') {
    await endAsCopied(call, app, found);
    throw refusal(
      'invalid_grant',
      'The refresh token was replaced long ago, so it must have been copied. This login has ended.',
    );
  }
  if (!next) throw ended();

  const { accountId, clientId, grantId, sessionUid, sid, gty = '' } = payload;
  const scope = scopes.join(' ');
  const access = { accountId, clientId, grantId, sessionUid, sid, scope, jkt, gty: `${gty} refresh_token` };
  const { accessToken: expires_in, nextRefresh: next_refresh_time } = lifetimes(settings, session);
  const access_token = randomToken(32);
  const id_token = scopes.includes('openid') ? await idTokenFor(services, found, scopes) : undefined;
  await recordLastUse(services, session);
  const isIssued = await db.transaction().execute(async (transaction) => {
    const idleSeconds = idleSecondsOf(app);
    // The session first, as a revocation locks them.
    await holdSession(transaction, session.id, idleSeconds);
    const renewed = Object.assign({}, payload, { rotation: next.rotation });
    if (!(await renewRecord(transaction, given, found.stored, renewed, idleSeconds))) return false;
    await createRecord(transaction, 'AccessToken', access_token, access, expires_in);
    return true;
  });
  const token_type = jkt === undefined ? 'Bearer' : 'DPoP';
  return isIssued
    ? { access_token, expires_in, id_token, refresh_token: next.token, scope, token_type, next_refresh_time }
    : undefined;
}

export async function refresh(call: Call, app: App, given: string | undefined, scope?: string): Promise<object> {
  if (!given) throw refusal('invalid_request', 'refresh_token is required.');
  const proof = await readProof(call);
  if (!proof && app.dpop === 'required') throw missingProof(false);
  for (let isFirstTry = true; ; isFirstTry = false) {
    const found = await findToken(call.services, 'RefreshToken', given, proof?.jkt);
    if (found?.payload.clientId !== app.client_id) throw ended();
    if (proof && isFirstTry) await spendProof(call, proof, false);
    const tokens = await issue(call, app, found, given, scopesFor(found, scope), proof?.jkt);
    if (tokens) return tokens;
  }
}
