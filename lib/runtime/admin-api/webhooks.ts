import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { type Declared, queueOf, receiversOf } from '@/lib/core/webhooks/receivers';
import { sendEvent } from '@/lib/core/webhooks/sender';
import { type ErrorHints, explain, NETWORK_HINTS } from '@/lib/platform/base/error-hints';
import { randomToken } from '@/lib/platform/base/tokens';
import { FILE_WEBHOOK } from '@/lib/platform/console-settings/merge';
import type { Fields } from '@/lib/platform/console-settings/sealed-fields';
import { validate } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { countWaiting } from '@/lib/platform/outbox/failures';
import type { Settings } from '@/lib/platform/settings/settings';
import { SECRET_PREFIX, webhookSchema } from '@/lib/platform/settings/webhook-schema';
import { type TestResult, testResult } from '@/lib/shared/admin-api-types';
import { type WebhookView, webhookView } from '@/lib/shared/delivery-api-types';
import { EVENT_TYPES } from '@/lib/shared/events';
import { Problem } from '@/lib/shared/problem';
import { type WebhookEvent } from '@/lib/shared/webhook-types';
import {
  type Change,
  deleteEntry,
  entryAnswer,
  freshSettings,
  idParam,
  requireEditable,
  saveEntry,
  sourceOf,
} from './console-settings';
import { ADMIN } from './guard';

const ADVICE: ErrorHints = [
  ...NETWORK_HINTS,
  [/receiver answered 40[013]/, 'Check that it has this secret, and checks the signature on the raw body.'],
  [/receiver answered 40[45]/, 'Check the path, which must take a POST.'],
];

const webhookBody = webhookSchema.partial().extend({
  new_secret: z.boolean().optional().describe('Makes a secret, and gives it in this one answer'),
});

type Identified = Declared & { id: string };

function receiversIn({ config }: Settings): Identified[] {
  return receiversOf(config.webhooks).map((receiver, index) => ({
    ...receiver,
    id: receiver.id ?? `${FILE_WEBHOOK}${index + 1}`,
  }));
}

const receiverOf = (settings: Settings, id?: string): Identified | undefined =>
  receiversIn(settings).find((one) => one.id === id);

async function viewOf({ services: { db, settings } }: Call, receiver: Identified): Promise<WebhookView> {
  const { id, name, webhook } = receiver;
  const waiting = await countWaiting(db, queueOf(receiver));
  // Many receivers have their secret in the path.
  const url = webhook.id === undefined ? name : new URL(webhook.url).origin;
  return { id, url, events: webhook.events ?? [...EVENT_TYPES], waiting, ...sourceOf(settings, 'webhooks', id) };
}

async function listWebhooks(call: Call): Promise<HttpResponse> {
  return json({ webhooks: await Promise.all(receiversIn(await freshSettings(call)).map((one) => viewOf(call, one))) });
}

async function showWebhook(call: Call, secret?: string): Promise<HttpResponse> {
  const { id = '' } = call.params;
  // A copy, so that the ETag stays that of this webhook while its messages are counted.
  const settings = { ...(await freshSettings(call)) };
  const receiver = receiverOf(settings, id);
  return entryAnswer(settings, 'webhooks', id, receiver && { ...(await viewOf(call, receiver)), secret });
}

async function saveWebhook(call: Call<Actor, z.output<typeof webhookBody>>): Promise<HttpResponse> {
  const { id = '' } = call.params;
  requireEditable(call, 'webhooks', id);
  validate(idParam, { id });
  const { url, secret, events, new_secret } = call.body;
  let made: string | undefined;
  const valueIn = ({ before }: Change): Fields => {
    if (new_secret || !(secret ?? before?.secret)) made = SECRET_PREFIX + randomBytes(32).toString('base64');
    return validate(webhookSchema, { url: url ?? before?.url, secret: made ?? secret ?? before?.secret, events });
  };
  await saveEntry(call, 'webhooks', id, valueIn, {
    host: url && new URL(url).host,
    events,
    secret_changed: Boolean(secret ?? new_secret),
  });
  return showWebhook(call, made);
}

function deleteWebhook(call: Call<Actor>): Promise<HttpResponse> {
  return deleteEntry(call, 'webhooks', call.params.id ?? '', async (transaction, name) => {
    await transaction.deleteFrom('outbox').where('receiver', '=', queueOf({ name })).execute();
  });
}

async function testWebhook(call: Call<Actor>): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  const receiver = receiverOf(settings, call.params.id);
  if (!receiver) throw new Problem('not_found', 'There is no such webhook.');
  const event: WebhookEvent = { type: 'webhook.test', timestamp: new Date().toISOString(), data: {} };
  const result: TestResult = await sendEvent(settings, receiver.webhook, event, randomToken()).then(
    () => ({ delivered: true, detail: 'The receiver accepted it.' }),
    (error: unknown) => ({ delivered: false, detail: explain(error, ADVICE) }),
  );
  await audit(call.services.db, call.caller, 'webhook.tested', { name: receiver.id }, result);
  return json(result);
}

export const WEBHOOKS_ROUTES = {
  listWebhooks: route({
    call: 'GET /api/admin/webhooks',
    summary: 'List the webhooks',
    action: 'administer',
    guard: ADMIN,
    handle: listWebhooks,
    responses: { 200: z.object({ webhooks: z.array(webhookView) }) },
  }),
  showWebhook: route({
    call: 'GET /api/admin/webhooks/{id}',
    summary: 'Read a webhook, with its ETag',
    action: 'administer',
    guard: ADMIN,
    handle: (call) => showWebhook(call),
    responses: { 200: webhookView },
  }),
  saveWebhook: route({
    call: 'PUT /api/admin/webhooks/{id}',
    summary: 'Add or replace a webhook. A url or secret that is left out stays',
    retryable: true,
    action: 'administer',
    guard: ADMIN,
    body: webhookBody,
    handle: saveWebhook,
    responses: { 200: webhookView },
  }),
  deleteWebhook: route({
    call: 'DELETE /api/admin/webhooks/{id}',
    summary: 'Delete a webhook, and the messages that wait for it',
    action: 'administer',
    guard: ADMIN,
    handle: deleteWebhook,
    responses: { 204: null },
  }),
  testWebhook: route({
    call: 'POST /api/admin/webhooks/{id}/test',
    summary: 'Send a webhook.test event now',
    action: 'administer',
    guard: ADMIN,
    handle: testWebhook,
    responses: { 200: testResult },
  }),
} satisfies RouteTable;
