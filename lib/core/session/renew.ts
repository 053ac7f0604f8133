import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Session } from './sessions';

/** When a request renews its cookie. */
export type Renewal = 'never' | 'due' | 'nearly-due';

export function renewalDueAt(session: Session, settings: Settings): number {
  return session.renewed_at + settings.REFRESH_SECONDS * 1000;
}

export function isDue(session: Session, settings: Settings, renewal: Renewal): boolean {
  // Timers drift, and a page that becomes visible will not ask again for 10 minutes.
  const earlyMs = renewal === 'nearly-due' ? Math.min((settings.REFRESH_SECONDS * 1000) / 10, 10 * MINUTE_MS) : 0;
  return renewal !== 'never' && Date.now() >= renewalDueAt(session, settings) - earlyMs;
}
