// Each receiver has a queue of its own, and no queue waits for another.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { PAGE_ROWS } from '@/lib/platform/db/pages';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { attempt, GIVE_UP_MS } from './attempt';
import type { Courier } from './errands';

export { GIVE_UP_MS };

const FIRST_BATCH = 5;

const busyReceivers = new WeakMap<Services, Set<string>>();

const headOfNextQueue = prepared((db, { after }: { after: string }) =>
  db
    .selectFrom('outbox')
    .select(['receiver', 'due_at'])
    .where('given_up_at', 'is', null)
    .where('receiver', '>', after)
    .orderBy('receiver')
    .orderBy('due_at')
    .limit(sql.lit(1)),
);

/** One step in the index for each receiver, however long its queue is. */
async function receiversWithWork(db: Database): Promise<string[]> {
  const receivers: string[] = [];
  for (let after = ''; ;) {
    const [head] = (await headOfNextQueue(db, { after })).rows;
    if (!head) return receivers;
    if (head.due_at <= Date.now()) receivers.push(head.receiver);
    after = head.receiver;
  }
}

/** The queue of a receiver that stays down grows faster than it is tried, so some messages never get a turn. */
async function giveUpOverdue(db: Database, receiver: string): Promise<void> {
  const overdue = db
    .selectFrom('outbox')
    .select('id')
    .where('given_up_at', 'is', null)
    .where('receiver', '=', receiver)
    .where('due_at', '<', Date.now() - GIVE_UP_MS)
    .limit(PAGE_ROWS);
  await db
    .updateTable('outbox')
    .set({ given_up_at: Date.now(), failure: sql`coalesce(failure, 'The messages before it kept failing.')` })
    .where('id', 'in', overdue)
    .execute();
}

/** It speeds up while all goes well, and stops when a whole batch fails, so as not to hammer a receiver that is down. */
async function workQueue(
  services: Services,
  couriers: Courier[],
  receiver: string,
  signal?: AbortSignal,
): Promise<void> {
  const byKind = new Map(couriers.map((courier) => [courier.kind, courier]));
  for (let limit = FIRST_BATCH; !signal?.aborted;) {
    const due = await services.db
      .selectFrom('outbox')
      .selectAll()
      .where('given_up_at', 'is', null)
      .where('receiver', '=', receiver)
      .where('due_at', '<=', Date.now())
      .where('kind', 'in', [...byKind.keys()])
      .orderBy('due_at')
      .limit(limit)
      .execute();
    const batch = due.flatMap((row) => {
      const courier = byKind.get(row.kind);
      return courier ? { row, courier } : [];
    });
    const done = await Promise.all(batch.map(({ row, courier }) => attempt(services, courier, row)));
    if (due.length < limit) return;
    if (!done.includes(true)) return giveUpOverdue(services.db, receiver);
    limit = done.includes(false) ? FIRST_BATCH : Math.min(limit * 2, ...batch.map(({ courier }) => courier.atOnce));
    // SQLite answers at once, so requests might get no turn.
    await nextTurn();
  }
}

/** Starts on each queue that has something due and is not being worked on. Returns that work, which never rejects. */
export async function startDeliveries(
  services: Services,
  couriers: Courier[],
  signal?: AbortSignal,
): Promise<Promise<void>[]> {
  const busy = busyReceivers.get(services) ?? new Set();
  busyReceivers.set(services, busy);
  const idle = (await receiversWithWork(services.db)).filter((receiver) => !busy.has(receiver));
  return idle.map(async (receiver) => {
    busy.add(receiver);
    await workQueue(services, couriers, receiver, signal).catch((err: unknown) => {
      if (!signal?.aborted) services.log.warn({ err, receiver }, 'Sending from the outbox failed');
    });
    busy.delete(receiver);
  });
}

/** Sends what is due, and waits for it. */
export async function deliverDue(services: Services, couriers: Courier[]): Promise<void> {
  await Promise.all(await startDeliveries(services, couriers));
}
