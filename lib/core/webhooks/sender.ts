// Standard Webhooks, with symmetric signatures: https://www.standardwebhooks.com
// When the sender throws, the outbox retries it: see lib/platform/outbox/send-and-retry.ts.

import { Webhook } from 'standardwebhooks';
import { postTo } from '@/lib/platform/outbox/http-post';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Webhook as Declared } from '@/lib/platform/settings/webhook-schema';
import { WEBHOOK } from './emit';
import { findWebhook } from './receivers';

const TIMEOUT_MS = 15_000;

export function sendEvent({ outboundProxies }: Settings, webhook: Declared, event: object, id: string): Promise<void> {
  const [now, body] = [new Date(), JSON.stringify(event)];
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Webhook(webhook.secret).sign(id, now, body),
  };
  return postTo(outboundProxies, webhook.url, { channel: 'webhook', body, headers, timeoutMs: TIMEOUT_MS });
}

export const WEBHOOK_SENDER = WEBHOOK.sender(
  async ({ settings }, { to, event }, id) => {
    const webhook = findWebhook(settings.config.webhooks, to);
    // Not for good: another node may have newer settings.
    if (!webhook) {
      throw new Error(
        `${to.id === undefined ? 'scanpass.yaml does not declare' : 'The console no longer has'} this webhook.`,
      );
    }
    await sendEvent(settings, webhook, event, id);
  },
  { leaseMs: TIMEOUT_MS + 5000, atOnce: 20, warning: 'A webhook could not be sent, and will be tried again' },
);
