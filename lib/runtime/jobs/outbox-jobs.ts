import { sendsMail } from '@/lib/core/events/record';
import { MAIL_SENDERS } from '@/lib/core/mail/senders';
import { LOGOUT_SENDER } from '@/lib/core/oauth/back-channel-logout';
import { WEBHOOK_SENDER } from '@/lib/core/webhooks/sender';
import { startDeliveries } from '@/lib/platform/outbox/dispatch';
import type { Sender } from '@/lib/platform/outbox/message-types';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Job } from './job';

/** Mail waits for a node that can send it. */
export function sendersFor(settings: Settings): Sender[] {
  return [LOGOUT_SENDER, WEBHOOK_SENDER, ...(sendsMail(settings) ? MAIL_SENDERS : [])];
}

export const OUTBOX_JOBS: Job[] = [
  {
    name: 'Sending from the outbox',
    intervalMs: 1000,
    async run(services, signal) {
      // It does not wait for them, or the slowest receiver would set the pace of all.
      void (await startDeliveries(services, sendersFor(services.settings), signal));
    },
  },
];
