import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { recordEvents } from '@/lib/core/events/record';
import type { EndReason, SessionRow, Tables } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { queueBackChannelLogouts } from './back-channel-logouts';
import { isActive } from './sessions';

type Which = (where: ExpressionBuilder<Tables, 'sessions'>) => Expression<SqlBool>;

export const ENDED_COLUMNS = ['id', 'user_id', 'via', 'client_id'] as const;

export type EndedSession = Pick<SessionRow, (typeof ENDED_COLUMNS)[number]>;

export async function sessionsEnded(
  stores: Stores,
  sessions: EndedSession[],
  reason: EndReason | 'unused' | 'account_deleted',
): Promise<void> {
  const ends = sessions.map(({ id, user_id: userId, via, client_id: clientId }) => ({
    id,
    userId,
    via,
    clientId,
    reason,
  }));
  await recordEvents(stores, 'session_ended', ends);
}

/** Ends those that are live, and tells webhooks. Call it in a transaction, and `queueBackChannelLogouts` after it. */
export async function endSessions(
  stores: Stores,
  reason: EndReason,
  which: Which,
): Promise<Pick<SessionRow, 'user_id' | 'expires_at'>[]> {
  const ended = await stores.db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where(which)
    .where(isActive())
    .returning([...ENDED_COLUMNS, 'expires_at'])
    .execute();
  await sessionsEnded(stores, ended, reason);
  return ended;
}

/** An ordinary end, which takes along only a short session's reverse logins. The row stays, so that its code stays spent. */
export function closeSession(given: Stores, id: string, reason: EndReason): Promise<void> {
  return withTransaction(given, async (stores) => {
    const [ended] = await endSessions(stores, reason, (where) => where('id', '=', id));
    if (!ended) return;
    const { user_id, expires_at } = ended;
    if (expires_at !== null) await endSessions(stores, reason, (where) => where.and({ user_id, parent_id: id }));
    await queueBackChannelLogouts(stores.db, user_id);
  });
}
