import type { Database, EndReason } from '@/lib/db/tables';
import { isLive } from './sessions';

/** An ordinary end, which leaves every other session alone. The row stays, so that its code stays spent. */
export async function closeSession(db: Database, id: string, reason: EndReason): Promise<void> {
  await db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where('id', '=', id)
    .where(isLive)
    .execute();
}

/** Ends sessions that their owner no longer trusts. Returns how many. */
export async function revokeSessions(
  db: Database,
  userId: string,
  which: { only: string } | { except: string },
  reason: EndReason,
): Promise<number> {
  const { numUpdatedRows } = await db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where('user_id', '=', userId)
    .where((where) => ('only' in which ? where('id', '=', which.only) : where('id', '!=', which.except)))
    .where(isLive)
    .executeTakeFirstOrThrow();
  return Number(numUpdatedRows);
}
