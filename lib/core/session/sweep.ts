import { DAY_MS } from '@/lib/platform/base/time';
import { sweep } from '@/lib/platform/db/sweep';
import type { Database } from '@/lib/platform/db/tables';
import { KEEP_ACTIVITY_MS } from './activity';
import { IDLE_LIMIT_MS } from './sessions';

// Far longer than any code lives, so that a code cannot outlast the row that marks it as spent.
const KEEP_ENDED_MS = DAY_MS;
const EXPIRED_AT_ONCE = 200;

/** A session that ends by lying unused, or by its time, has told its apps nothing yet. */
function tellApps(transaction: Database, ids: string[]): Promise<unknown> {
  return transaction
    .updateTable('app_logins')
    .set({ notify_at: Date.now() })
    .where('session_id', 'in', ids)
    .where('notify_at', 'is', null)
    .execute();
}

export async function sweepSessions(db: Database, signal?: AbortSignal): Promise<void> {
  const now = Date.now();
  await sweep(db, { table: 'sessions', column: 'ended_at', before: now - KEEP_ENDED_MS, onDeleted: tellApps }, signal);
  await sweep(
    db,
    { table: 'sessions', column: 'last_used_at', before: now - IDLE_LIMIT_MS, onDeleted: tellApps },
    signal,
  );
  await sweep(db, { table: 'activity', column: 'at', before: now - KEEP_ACTIVITY_MS }, signal);
}

/** A short session is dead from the moment that it expires. This tells its apps. */
export async function closeExpiredSessions(db: Database): Promise<void> {
  const due = db
    .selectFrom('sessions')
    .select('id')
    .where('expires_at', '<=', Date.now())
    .where('ended_at', 'is', null)
    .limit(EXPIRED_AT_ONCE);
  while (await due.executeTakeFirst()) {
    await db.transaction().execute(async (transaction) => {
      const ended = await transaction
        .updateTable('sessions')
        .set({ ended_at: Date.now(), end_reason: 'expired' })
        .where('id', 'in', due)
        .returning('id')
        .execute();
      if (ended.length > 0) {
        await tellApps(
          transaction,
          ended.map(({ id }) => id),
        );
      }
    });
  }
}
