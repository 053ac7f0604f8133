// A webhook's URL may hold a secret, so everywhere else it goes by a name.

import { createHmac } from 'node:crypto';
import type { Webhook } from '@/lib/platform/settings/webhook-schema';

export interface Receiver {
  /** The id, or for one of the file its URL up to the path. Those that share that much also have their fingerprint in it. */
  name: string;
  fingerprint: string;
  /** Of one that the console made. */
  id?: string;
}

export type Declared = Receiver & { webhook: Webhook };

export const queueOf = ({ name }: Pick<Receiver, 'name'>): string => `webhook:${name}`;

function addressOf({ url }: Webhook): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

const known = new WeakMap<Webhook[], Declared[]>();

export function receiversOf(webhooks: Webhook[]): Declared[] {
  const receivers =
    known.get(webhooks) ??
    webhooks.map((webhook) => {
      const address = addressOf(webhook);
      const fingerprint = createHmac('sha256', webhook.secret).update(webhook.url).digest('hex').slice(0, 8);
      const isAlone = webhooks.every(
        (other) => other === webhook || other.id !== undefined || addressOf(other) !== address,
      );
      const { id } = webhook;
      return { name: id ?? (isAlone ? address : `${address} (${fingerprint})`), fingerprint, id, webhook };
    });
  known.set(webhooks, receivers);
  return receivers;
}

/** By id, fingerprint or name, so that what waits still finds a webhook that got a new secret or query, or a namesake. */
export function findWebhook(webhooks: Webhook[], { name, fingerprint, id }: Receiver): Webhook | undefined {
  if (id !== undefined) return webhooks.find((webhook) => webhook.id === id);
  const receivers = receiversOf(webhooks).filter((one) => one.id === undefined);
  const found = receivers.find((one) => one.fingerprint === fingerprint) ?? receivers.find((one) => one.name === name);
  return found?.webhook;
}
