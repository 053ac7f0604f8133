import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { skipLocked } from './dialect';
import type { Database, Tables } from './tables';

const STEP_MS = 8;
const [FEWEST_ROWS, MOST_ROWS] = [20, 1000];

type ExpiringTable = 'sessions' | 'activity' | 'oauth_records' | 'links' | 'audit' | 'outbox';

interface Expiry<Table extends ExpiringTable> {
  table: Table;
  /** An indexed time. */
  column: keyof Tables[Table] & string;
  before: number;
  /** Another time that must have passed too. */
  alsoPast?: keyof Tables[Table] & string;
  /** Runs in the transaction that deletes them. */
  onDeleted?: (transaction: Database, rows: Tables[Table][]) => Promise<unknown>;
}

/** Deletes old rows in short steps with rests between, since on SQLite each step holds up every request. */
export async function deleteExpired<Table extends ExpiringTable>(
  db: Database,
  { table, column, before, alsoPast, onDeleted }: Expiry<Table>,
  signal?: AbortSignal,
): Promise<void> {
  const name: ExpiringTable = table;
  for (let limit = FEWEST_ROWS; !signal?.aborted;) {
    const startedAt = performance.now();
    const oldest = db
      .selectFrom(name)
      .select('id')
      .where(sql.ref(column), '<', before)
      .$if(alsoPast !== undefined, (query) => query.where(sql.ref(alsoPast ?? ''), '<', Date.now()))
      .orderBy(sql.ref(column))
      .limit(limit);
    const deleted = await db.transaction().execute(async (transaction) => {
      const deletion = transaction.deleteFrom(name).where('id', 'in', skipLocked(db, oldest));
      const rows = await (onDeleted ? deletion.returningAll().execute() : deletion.returning('id').execute());
      if (rows.length > 0) await onDeleted?.(transaction, rows as Tables[Table][]);
      return rows.length;
    });
    if (deleted < limit) return;

    const elapsedMs = performance.now() - startedAt;
    limit = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, elapsedMs < STEP_MS ? limit * 2 : Math.floor(limit / 2)));
    await sleep(2 * elapsedMs);
  }
}
