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

/** Ends sessions that their owner no longer trusts, with those that they handed over. Returns how many were named. */
export async function revokeSessions(
  db: Database,
  userId: string,
  which: { only: string } | { except: string },
  reason: EndReason,
): Promise<number> {
  if (!db.isTransaction)
    return db.transaction().execute((transaction) => revokeSessions(transaction, userId, which, reason));
  const end = db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where('user_id', '=', userId)
    .where(isLive);
  const [operator, id] = 'only' in which ? (['=', which.only] as const) : (['!=', which.except] as const);
  const { numUpdatedRows } = await end.where('id', operator, id).executeTakeFirstOrThrow();
  // A second statement, so that it also sees a hand-over that the first one had to wait for.
  if (numUpdatedRows > 0) await end.where('via', '=', 'reverse').where('parent_id', operator, id).execute();
  return Number(numUpdatedRows);
}
