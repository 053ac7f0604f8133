// What the admin API says of webhooks, deliveries and signing keys. Times are RFC 3339.
// Browser code imports only the types.

import { z } from 'zod';
import { entrySource } from './admin-api-types';

export const webhookView = entrySource.extend({
  id: z.string(),
  url: z.string().describe('Without its query and user-info'),
  events: z.array(z.string()),
  waiting: z.int().describe('Messages that have yet to arrive, and are not given up'),
  secret: z.string().optional().describe('Only in the answer that made it'),
});
export type WebhookView = z.infer<typeof webhookView>;

const delivery = z.object({
  id: z.string(),
  kind: z.enum(['webhook', 'logout', 'mail']),
  state: z.enum(['failing', 'failed']),
  receiver: z.string().nullable().describe("A webhook's `url`, or an app's client id"),
  subject: z.string().describe('The type of an event, or the kind of a mail'),
  user_id: z.string().nullable(),
  attempts: z.int(),
  failure: z.string(),
  created_at: z.string(),
  next_attempt_at: z.string().nullable(),
  given_up_at: z.string().nullable(),
});
export type DeliveryView = z.infer<typeof delivery>;
export type DeliveryState = DeliveryView['state'];

export const deliveryPage = z.object({ deliveries: z.array(delivery), next_cursor: z.string().optional() });
export type DeliveryPage = z.infer<typeof deliveryPage>;

export const key = z.object({
  kid: z.string(),
  state: z.enum(['standby', 'scheduled', 'signing', 'retiring', 'retired']),
  sealed: z.boolean(),
  opens: z.boolean().describe('False when it is sealed under another SECRET'),
  created_at: z.string().nullable(),
  signs_from: z.string().nullable(),
  published_until: z.string().nullable(),
});
export type KeyView = z.infer<typeof key>;
export type KeyState = KeyView['state'];
