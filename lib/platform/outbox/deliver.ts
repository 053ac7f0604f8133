import { DAY_MS, MINUTE_MS } from '@/lib/platform/base/time';
import type { OutboxRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import { type Courier, Undeliverable } from './errands';

const BATCH_SIZE = 5;
// Longer than an attempt takes. After it, another node takes over from one that died.
const LEASE_MS = MINUTE_MS;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [1000, 5 * MINUTE_MS];
export const GIVE_UP_MS = 7 * DAY_MS;

/** A tenth of the time that it has waited, so that a short outage makes for a short delay. */
function retryDelayMs({ created_at }: OutboxRow, failure: unknown): number {
  const asked = failure instanceof Problem ? (failure.extras.retryAfterSeconds ?? 0) * 1000 : 0;
  return Math.max(asked, FIRST_RETRY_MS, Math.min(LONGEST_RETRY_MS, Math.round((Date.now() - created_at) / 10)));
}

/** False when it has to be tried again. */
async function attempt(services: Services, courier: Courier | undefined, row: OutboxRow): Promise<boolean> {
  const { db, log } = services;
  const { id, kind, attempts } = row;
  const postpone = db.updateTable('outbox').where('id', '=', id);
  // Of nodes that race, the one that counts the attempt makes it.
  const { numUpdatedRows } = await postpone
    .set({ attempts: attempts + 1, due_at: Date.now() + LEASE_MS })
    .where('attempts', '=', attempts)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) return true;
  try {
    await courier?.deliver(services, JSON.parse(row.payload));
  } catch (err) {
    if (!(err instanceof Undeliverable) && Date.now() - row.created_at < GIVE_UP_MS) {
      log.warn({ err, kind, attempt: attempts + 1 }, 'A message could not be sent, and will be tried again');
      await postpone.set({ due_at: Date.now() + retryDelayMs(row, err) }).execute();
      return false;
    }
    log.error({ err, kind, attempt: attempts + 1 }, 'A message was given up');
  }
  await db.deleteFrom('outbox').where('id', '=', id).execute();
  return true;
}

/** Sends what is due. It stops at a failure, so that a backlog does not hammer a receiver that is down. */
export async function deliverDue(services: Services, couriers: Courier[]): Promise<void> {
  const byKind = new Map(couriers.map((courier) => [courier.kind, courier]));
  for (;;) {
    const due = await services.db
      .selectFrom('outbox')
      .selectAll()
      .where('due_at', '<=', Date.now())
      .where('kind', 'in', [...byKind.keys()])
      .orderBy('due_at')
      .limit(BATCH_SIZE)
      .execute();
    const sent = await Promise.all(due.map((row) => attempt(services, byKind.get(row.kind), row)));
    if (due.length < BATCH_SIZE || sent.includes(false)) return;
  }
}
