import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import type { WebhookPayload } from '@/lib/core/webhooks/emit';
import type { Database, OutboxRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import {
  discardFailure,
  endPause,
  listFailures,
  placeOf,
  retryFailure,
  retryGivenUp,
} from '@/lib/platform/outbox/failures';
import { type DeliveryPage, deliveryPage, type DeliveryView } from '@/lib/shared/delivery-api-types';
import { Problem } from '@/lib/shared/problem';
import { ADMIN } from './guard';
import { cursorOf, queryCursor, readQuery } from './query';

const PAGE_SIZE = 25;
const ID = /^[\w-]+$/;

const listQuery = z.object({
  state: z.enum(['failing', 'failed'], 'must be failing or failed').default('failed'),
  cursor: queryCursor.optional(),
});

const timeOf = (ms: number): string => new Date(ms).toISOString();

/** No more of the payload than this, since that of a mail names links and email addresses. */
function deliveryView(row: OutboxRow): DeliveryView {
  const { event, user_id, userId } = JSON.parse(row.payload) as Partial<
    WebhookPayload & { user_id: string; userId: string }
  >;
  const kind = row.kind === 'webhook' || row.kind === 'logout' ? row.kind : 'mail';
  return {
    id: row.id,
    kind,
    state: row.given_up_at ? 'failed' : 'failing',
    receiver: kind === 'mail' ? null : row.receiver.slice(`${kind}:`.length),
    subject: event?.type ?? row.kind,
    user_id: event?.data.user_id ?? user_id ?? userId ?? null,
    attempts: row.attempts,
    failure: row.failure ?? '',
    created_at: timeOf(row.created_at),
    next_attempt_at: row.given_up_at ? null : timeOf(row.due_at),
    given_up_at: row.given_up_at ? timeOf(row.given_up_at) : null,
  };
}

async function listDeliveries(call: Call): Promise<HttpResponse> {
  const { state, cursor } = readQuery(call, listQuery);
  const rows = await listFailures(call.services.db, state, PAGE_SIZE + 1, cursor);
  const last = rows.length > PAGE_SIZE ? rows[PAGE_SIZE - 1] : undefined;
  const page: DeliveryPage = {
    deliveries: rows.slice(0, PAGE_SIZE).map(deliveryView),
    next_cursor: last && cursorOf(placeOf(last)),
  };
  return json(page);
}

async function act(
  { services, params: { id = '' }, caller }: Call<Actor>,
  action: string,
  change: (transaction: Database, id: string) => Promise<OutboxRow | undefined>,
): Promise<HttpResponse> {
  await services.db.transaction().execute(async (transaction) => {
    const row = ID.test(id) ? await change(transaction, id) : undefined;
    if (!row) throw new Problem('not_found', 'No failing or failed delivery has that id. It may have arrived since.');
    const { receiver, subject } = deliveryView(row);
    await audit(transaction, caller, action, { name: receiver ?? 'mail' }, { id, subject });
  });
  return noContent();
}

export const retryDelivery = (call: Call<Actor>): Promise<HttpResponse> => act(call, 'delivery.retried', retryFailure);
export const discardDelivery = (call: Call<Actor>): Promise<HttpResponse> =>
  act(call, 'delivery.discarded', discardFailure);

async function retryEveryFailed({ services: { db }, caller }: Call<Actor>): Promise<HttpResponse> {
  const startedAt = Date.now();
  let retried = 0;
  for (let some; (some = await retryGivenUp(db, startedAt)) > 0; await nextTurn()) retried += some;
  await endPause(db);
  await audit(db, caller, 'delivery.retried', undefined, { retried });
  return json({ retried });
}

export const DELIVERIES_ROUTES = {
  listDeliveries: route({
    call: 'GET /api/admin/deliveries',
    summary: 'List the webhooks, back-channel logouts and mails that did not arrive',
    action: 'administer',
    guard: ADMIN,
    query: {
      state: '"failed" (the default) for those given up, or "failing" for those still being tried',
      cursor: 'The next_cursor of the page before',
    },
    handle: listDeliveries,
    responses: { 200: deliveryPage },
  }),
  retryEveryFailed: route({
    call: 'POST /api/admin/deliveries/retry',
    summary: 'Try again all that was given up',
    action: 'administer',
    guard: ADMIN,
    handle: retryEveryFailed,
    responses: { 200: z.object({ retried: z.int() }) },
  }),
  retryDelivery: route({
    call: 'POST /api/admin/deliveries/{id}/retry',
    summary: 'Try a delivery again now',
    action: 'administer',
    guard: ADMIN,
    handle: retryDelivery,
    responses: { 204: null },
  }),
  discardDelivery: route({
    call: 'DELETE /api/admin/deliveries/{id}',
    summary: 'Discard a delivery',
    action: 'administer',
    guard: ADMIN,
    handle: discardDelivery,
    responses: { 204: null },
  }),
} satisfies RouteTable;
