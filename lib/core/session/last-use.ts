import { sql } from 'kysely';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { skipLocked } from '@/lib/platform/db/dialect';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { hasIdled } from './sessions';

// Exact enough for the device list.
const PRECISION_MS = MINUTE_MS;
// A crash loses the uses that wait to be written, which must not cost a session much of its life.
const MAX_LOSS_MS = 10 * MINUTE_MS;
const BATCH_ROWS = 200;

type Used = Pick<SessionRow, 'id' | 'last_used_at' | 'address'>;

/** False for most requests, which then have nothing to wait for. */
export function isNewUse(session: Used, address = session.address): boolean {
  return address !== session.address || Date.now() - session.last_used_at >= PRECISION_MS;
}

/** Or an app's return would bring them back. */
function voidIdleCookies(db: Database, id: string): Promise<unknown> {
  const next = sql<number>`generation + 1`;
  return db
    .updateTable('sessions')
    .set({ generation: next, lowest_generation: next, void_generation: next, graces: '{}' })
    .where('id', '=', id)
    .execute();
}

/** A session in steady use waits for the next batch. A return after a pause, or a new IP address, is written at once. */
export async function recordLastUse(
  { db, unwrittenUses }: Services,
  session: Used,
  address = session.address,
): Promise<void> {
  const now = Date.now();
  if (hasIdled(session)) await voidIdleCookies(db, session.id);
  if (address !== session.address || now - session.last_used_at >= MAX_LOSS_MS) {
    await db.updateTable('sessions').set({ last_used_at: now, address }).where('id', '=', session.id).execute();
  } else if (isNewUse(session)) unwrittenUses.add(session.id);
}

/** A use that fails to be written is noted again at that session's next request. */
export async function flushLastUses({ db, unwrittenUses }: Services): Promise<void> {
  // In order, so that neighbours in an index are written together.
  const ids = [...unwrittenUses].sort();
  unwrittenUses.clear();
  while (ids.length > 0) {
    const batch = db.selectFrom('sessions').select('id').where('id', 'in', ids.splice(0, BATCH_ROWS));
    await db
      .updateTable('sessions')
      .set({ last_used_at: Date.now() })
      .where('id', 'in', skipLocked(db, batch))
      .execute();
  }
}
