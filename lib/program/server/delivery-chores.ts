import { sendLogoutNotices } from '@/lib/connect/oauth/back-channel';
import { MAIL_COURIERS } from '@/lib/core/mail/couriers';
import { RECOVERY_COURIER } from '@/lib/core/recovery/links';
import { deliverDue } from '@/lib/platform/outbox/deliver';
import type { Chore } from './chore';

export const DELIVERY_CHORES: Chore[] = [
  { name: 'Sending logout notices', intervalMs: 1000, run: sendLogoutNotices },
  {
    name: 'Sending mail',
    intervalMs: 1000,
    async run(services) {
      if (services.settings.SMTP_URL !== undefined) await deliverDue(services, [...MAIL_COURIERS, RECOVERY_COURIER]);
    },
  },
];
