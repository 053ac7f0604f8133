import { MINUTE_MS } from '@/lib/base/time';
import type { Visit } from '@/lib/http/call';
import type { Settings } from '@/lib/settings/settings';
import type { CurrentSession } from './authenticate';
import { sendTicket } from './cookie';
import { raise } from './generations';
import { findLiveSession, generationsOf, saveGenerations, type Session } from './sessions';

export function renewalDueAt(session: Session, settings: Settings): number {
  return session.renewed_at + settings.REFRESH_SECONDS * 1000;
}

/** How early a browser may renew: timers drift, and a page that becomes visible will not ask again for 10 minutes. */
export function nearlyDueMs(settings: Settings): number {
  return Math.min((settings.REFRESH_SECONDS * 1000) / 10, 10 * MINUTE_MS);
}

/** Sends a cookie of the next generation if renewal is due. Undefined when the session has ended meanwhile. */
export async function renewIfDue(visit: Visit, session: CurrentSession, earlyMs = 0): Promise<Session | undefined> {
  const { db, settings } = visit.services;
  const now = Date.now();
  // A browser that is a generation behind must catch up first, or a second lost reply would strand it.
  if (!session.cookieIsCurrent || now < renewalDueAt(session, settings) - earlyMs) return session;
  await saveGenerations(db, session, raise(generationsOf(session), now), now);
  const renewed = await findLiveSession(db, 'id', session.id);
  if (renewed) await sendTicket(visit, renewed);
  return renewed;
}
