import { seal, unseal } from '@/lib/platform/base/seals';
import { randomToken } from '@/lib/platform/base/tokens';
import type { RequestContext } from '@/lib/platform/http/context';
import { ownCookieName, readCookie, setCookie } from '@/lib/platform/http/cookies';
import type { CookieVersion } from './cookie-rotation';
import type { Session } from './sessions';

export const SESSION_COOKIE = 'scanpass_session';
// The longest that browsers keep a cookie. The session's row, not the cookie, decides when it ends.
const MAX_AGE_SECONDS = 400 * 24 * 3600;

/** The cookies of a short session end with the browser. */
export function cookieAgeOf({ expires_at }: Pick<Session, 'expires_at'>): number | undefined {
  return expires_at === null ? MAX_AGE_SECONDS : undefined;
}

export interface SessionCookie extends CookieVersion {
  readonly id: string;
}

/** `isOutdated` when it has an old secret's seal, and so should be set again. */
export async function readSessionCookie(
  context: RequestContext,
): Promise<(SessionCookie & { isOutdated: boolean }) | undefined> {
  const cookie = readCookie(context.headers, ownCookieName(context, SESSION_COOKIE));
  const opened =
    cookie === undefined ? undefined : await unseal<SessionCookie>(cookie, context.services.settings.SECRET);
  const { id, generation, branch } = opened?.data ?? {};
  if (!opened || id === undefined || generation === undefined || branch === undefined) return undefined;
  return { id, generation, branch, isOutdated: opened.byOldSecret };
}

export async function setSessionCookie(
  context: RequestContext,
  { id, generation, expires_at }: Pick<Session, 'id' | 'generation' | 'expires_at'>,
  branch = randomToken(6),
): Promise<void> {
  const sealed = await seal({ id, generation, branch }, context.services.settings.SECRET);
  setCookie(context, ownCookieName(context, SESSION_COOKIE), sealed, cookieAgeOf({ expires_at }));
}

export function clearSessionCookie(context: RequestContext): void {
  setCookie(context, ownCookieName(context, SESSION_COOKIE), '', 0);
}
