// How long an app's tokens last, in seconds.

import type { SessionRow } from '@/lib/platform/db/tables';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';

export const HOUR_SECONDS = 3600;
// An access token outlives `next_refresh_time` by this much, so that a late renewal leaves no gap.
const RENEWAL_MARGIN_SECONDS = 600;

export type SessionEnd = Pick<SessionRow, 'expires_at'>;

/** A TV is switched off for a holiday, and its owner cannot type a password when they are back. */
export const idleSecondsOf = (app: App | undefined): number =>
  (app?.idle_days ?? (app?.device_grant ? 180 : 30)) * 86_400;

/** None passes the end of a short session. */
export function lifetimes(
  settings: Settings,
  session?: SessionEnd,
): { accessToken: number; idToken: number; nextRefresh: number } {
  const left = session?.expires_at ? Math.max(1, Math.floor((session.expires_at - Date.now()) / 1000)) : Infinity;
  return {
    accessToken: Math.min(left, settings.REFRESH_SECONDS + RENEWAL_MARGIN_SECONDS),
    idToken: Math.min(left, HOUR_SECONDS),
    nextRefresh: Math.min(left, settings.REFRESH_SECONDS),
  };
}

/** The claims of an ID token that is issued now. */
export function timeClaims(
  settings: Settings,
  session?: SessionEnd,
): { iat: number; exp: number; session_expiry?: number } {
  const iat = Math.floor(Date.now() / 1000);
  const session_expiry = session?.expires_at ? Math.floor(session.expires_at / 1000) : undefined;
  return { iat, exp: iat + lifetimes(settings, session).idToken, session_expiry };
}
