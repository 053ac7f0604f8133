import { Problem } from '@/lib/base/problem';
import { MINUTE_MS } from '@/lib/base/time';
import type { Visit } from '@/lib/http/call';
import { checkOrigin } from '@/lib/http/origin';
import { type Ability, can } from './abilities';
import { recordActivity } from './activity';
import { readTicket, sendTicket } from './cookie';
import { revokeSessions } from './end';
import { present } from './generations';
import { findLiveSession, generationsOf, markUsed, saveGenerations, type Session } from './sessions';

export interface CurrentSession extends Session {
  /** False when the browser has yet to receive the newest generation. */
  cookieIsCurrent: boolean;
}

async function endAsCopied({ id, services, address }: Visit, session: Session): Promise<void> {
  const ended = await revokeSessions(services.db, session.user_id, { only: session.id }, 'cookie_reused');
  if (ended === 0) return;
  await recordActivity(services.db, session.user_id, 'cookie_reused', { device: session.device, address });
  services.log.warn(
    { request_id: id, user: session.user_id, address },
    'An old session cookie was replayed; the session has ended',
  );
}

async function noteUse({ services, address }: Visit, session: Session): Promise<void> {
  // Once a minute is exact enough for the device list, and spares most requests a write.
  if (Date.now() - session.last_used_at < MINUTE_MS && address === session.address) return;
  await markUsed(services.db, session.id, address);
}

/** The session behind the cookie. A cookie that is valid but outdated is answered with the current one. */
export async function findSession(visit: Visit): Promise<CurrentSession | undefined> {
  const { db, settings } = visit.services;
  const ticket = await readTicket(visit);
  const session = ticket && (await findLiveSession(db, 'id', ticket.id));
  if (!session) return undefined;

  const before = generationsOf(session);
  const after = present(before, ticket.generation, Date.now(), settings.REFRESH_GRACE_SECONDS * 1000);
  if (after === 'reused') {
    await endAsCopied(visit, session);
    return undefined;
  }
  if (after !== before) await saveGenerations(db, session, after);
  await noteUse(visit, session);

  const { generation } = after;
  const cookieIsCurrent = ticket.generation === generation;
  if (!cookieIsCurrent || ticket.sealedByOldSecret) await sendTicket(visit, { id: session.id, generation });
  return { ...session, generation, graces: JSON.stringify(after.graces), cookieIsCurrent };
}

export function requireAbility({ via }: Pick<Session, 'via'>, ability: Ability): void {
  if (can(via, ability)) return;
  throw new Problem('sign_in_required', `A "${via}" session may not do this. Sign in on this device first.`);
}

export function unauthenticated(): Problem {
  return new Problem('unauthenticated', 'There is no session: sign in first.');
}

export async function requireSession(visit: Visit, ability?: Ability): Promise<CurrentSession> {
  checkOrigin(visit);
  const session = await findSession(visit);
  if (!session) throw unauthenticated();
  if (ability) requireAbility(session, ability);
  return session;
}
