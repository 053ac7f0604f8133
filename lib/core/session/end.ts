import { sql, type UpdateQueryBuilder, type UpdateResult } from 'kysely';
import type { Database, EndReason, Tables } from '@/lib/platform/db/tables';
import { isLive } from './sessions';

/** Marks the apps that must be told that a session has ended. */
export async function queueLogoutNotices(db: Database, userId: string): Promise<void> {
  const itsLiveSession = db
    .selectFrom('sessions')
    .select('id')
    .where('id', '=', sql.ref<string>('app_logins.session_id'))
    .where(isLive());
  await db
    .updateTable('app_logins')
    .set({ notify_at: Date.now() })
    .where('notify_at', 'is', null)
    .where('user_id', '=', userId)
    .where((where) => where.not(where.exists(itsLiveSession)))
    .execute();
}

/** Ends those of the account's live sessions that the caller narrows it to. */
export function ending(
  db: Database,
  userId: string,
  reason: EndReason,
): UpdateQueryBuilder<Tables, 'sessions', 'sessions', UpdateResult> {
  return db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where('user_id', '=', userId)
    .where(isLive());
}

/** An ordinary end, which takes along only what a short session handed over. The row stays, so that its code stays spent. */
export async function closeSession(db: Database, id: string, reason: EndReason): Promise<void> {
  if (!db.isTransaction) return db.transaction().execute((transaction) => closeSession(transaction, id, reason));
  const ended = await db
    .updateTable('sessions')
    .set({ ended_at: Date.now(), end_reason: reason })
    .where('id', '=', id)
    .where(isLive())
    .returning(['user_id', 'expires_at'])
    .executeTakeFirst();
  if (!ended) return;
  if (ended.expires_at !== null) await ending(db, ended.user_id, reason).where('parent_id', '=', id).execute();
  await queueLogoutNotices(db, ended.user_id);
}

/** Ends sessions that their owner no longer trusts, with those that they handed over. Returns how many were named. */
export async function revokeSessions(
  db: Database,
  userId: string,
  which: { only: string } | { except: string },
  reason: EndReason,
): Promise<number> {
  if (!db.isTransaction) {
    return db.transaction().execute((transaction) => revokeSessions(transaction, userId, which, reason));
  }
  const end = ending(db, userId, reason);
  const [operator, id] = 'only' in which ? (['=', which.only] as const) : (['!=', which.except] as const);
  const { numUpdatedRows } = await end.where('id', operator, id).executeTakeFirstOrThrow();
  // A second statement, so that it also sees a hand-over that the first one had to wait for.
  if (numUpdatedRows > 0) await end.where('via', '=', 'reverse').where('parent_id', operator, id).execute();
  await queueLogoutNotices(db, userId);
  return Number(numUpdatedRows);
}
