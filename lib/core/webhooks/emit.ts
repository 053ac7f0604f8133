import { messageType } from '@/lib/platform/outbox/message-types';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Webhook } from '@/lib/platform/settings/webhook-schema';
import type { DataOf, EventType } from '@/lib/shared/webhook-types';
import { queueOf, type Receiver, receiversOf } from './receivers';

interface EventData {
  user_id: string;
}

export interface WebhookPayload {
  to: Receiver;
  /** The body that is sent. */
  event: { type: EventType; timestamp: string; data: EventData };
}

export const WEBHOOK = messageType<WebhookPayload>('webhook', ({ to }) => queueOf(to));

const takes = ({ events }: Webhook, type: EventType): boolean => events?.includes(type) ?? true;

export function isWanted({ config }: Settings, type: EventType): boolean {
  return config.webhooks.some((webhook) => takes(webhook, type));
}

/** Writes each event once for each webhook that takes its type. Returns the ids in the outbox. */
export async function emit<Type extends EventType>(
  { db, settings }: Stores,
  type: Type,
  events: DataOf<Type>[],
  delayMs?: number,
): Promise<string[]> {
  if (!isWanted(settings, type)) return [];
  const timestamp = new Date().toISOString();
  const payloads = receiversOf(settings.config.webhooks)
    .filter(({ webhook }) => takes(webhook, type))
    .flatMap(({ name, fingerprint, id }) =>
      events.map((data) => ({ to: { name, fingerprint, id }, event: { type, timestamp, data } })),
    );
  return WEBHOOK.postAll(db, payloads, delayMs);
}
