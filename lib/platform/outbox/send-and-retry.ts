import { sql } from 'kysely';
import { DAY_MS, MINUTE_MS } from '@/lib/platform/base/time';
import type { OutboxRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import type { Sender } from './message-types';
import { DeliveryError } from './refusals';

const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [1000, 5 * MINUTE_MS];
export const GIVE_UP_MS = 7 * DAY_MS;
const MAX_FAILURE_LENGTH = 300;
const DEFAULT_PAUSE_MS = 10_000;
// An app also answers 400 until it has fetched a new signing key, which libraries do at most once a minute or so.
const INVALID_ATTEMPTS = 3;

/**
 * In an outage, a tenth of the time that it has waited, so that a short one makes for a short delay. A receiver that
 * works seldom changes its mind within seconds, so there the delay doubles.
 */
function retryDelayMs(waitedMs: number, failure: unknown): number {
  const about = failure instanceof DeliveryError ? failure.about : undefined;
  // It holds up the whole receiver, so it does not grow with this message's age.
  if (about === 'load') return Math.max(FIRST_RETRY_MS, (failure as DeliveryError).waitMs || DEFAULT_PAUSE_MS);
  if (about === 'invalid') return MINUTE_MS;
  const askedMs = failure instanceof Problem ? (failure.extras.retryAfterSeconds ?? 0) * 1000 : 0;
  return Math.max(askedMs, FIRST_RETRY_MS, Math.min(LONGEST_RETRY_MS, about ? waitedMs : Math.round(waitedMs / 10)));
}

function describe(failure: unknown): string {
  const { message, cause } = failure instanceof Error ? failure : new Error(String(failure));
  const text = cause instanceof Error ? `${message} ${cause.message}` : message;
  return text.replace(/\p{Cc}+/gu, ' ').slice(0, MAX_FAILURE_LENGTH);
}

/** Keeps other nodes off the message for as long as the receiver takes. */
async function withLease(renew: () => Promise<unknown>, leaseMs: number, work: Promise<void>): Promise<void> {
  let renewing: Promise<unknown> | undefined;
  const timer = setInterval(() => void (renewing = renew().catch(() => undefined)), leaseMs / 3).unref();
  try {
    await work;
  } finally {
    clearInterval(timer);
    await renewing;
  }
}

/** `done` also when it was given up, or another node has it. The others will be tried again. */
export type Outcome = 'done' | 'rejected' | 'failed';

export async function attempt(services: Services, sender: Sender, row: OutboxRow): Promise<Outcome> {
  const { db, log } = services;
  const { id, kind, receiver } = row;
  const attempts = row.attempts + 1;
  const update = db.updateTable('outbox').where('id', '=', id);
  // Of nodes that race, the one that counts the attempt makes it. Its lease must not pass for a pause.
  const { numUpdatedRows } = await update
    .set({ attempts, due_at: Date.now() + sender.leaseMs, refusal: sql`nullif(refusal, 'load')` })
    .where('attempts', '=', row.attempts)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) return 'done';
  const claimed = update.where('attempts', '=', attempts);
  try {
    const renew = (): Promise<unknown> => claimed.set({ due_at: Date.now() + sender.leaseMs }).execute();
    await withLease(renew, sender.leaseMs, sender.deliver(services, JSON.parse(row.payload), id));
  } catch (err) {
    const now = Date.now();
    const waitedMs = now - (row.resumed_at ?? row.created_at);
    const { about, code } = err instanceof DeliveryError ? err : { about: undefined, code: undefined };
    const facts = { err, kind, receiver, attempt: attempts, code, refusal: about };
    const failure = describe(err);
    if (about === 'undeliverable' || (about === 'invalid' && attempts >= INVALID_ATTEMPTS) || waitedMs >= GIVE_UP_MS) {
      log.error(facts, 'A message was given up');
      await claimed.set({ failure, refusal: null, given_up_at: now }).execute();
      return 'done';
    }
    const delayMs = retryDelayMs(waitedMs, err);
    const pause = about === 'load' ? ` That receiver is paused for ${Math.ceil(delayMs / 1000)} s.` : '';
    if (about === 'settings') {
      log.error(facts, "A message was refused for a setting, or for Scanpass's account there. It is kept");
    } else log.warn(facts, pause ? `${sender.warning}.${pause.slice(0, -1)}` : sender.warning);
    const refusal = about === 'invalid' ? 'message' : (about ?? null);
    await claimed.set({ failure: failure + pause, refusal, due_at: now + delayMs }).execute();
    return refusal === 'message' || refusal === 'settings' ? 'rejected' : 'failed';
  }
  await db.deleteFrom('outbox').where('id', '=', id).execute();
  return 'done';
}
