import { whyMailFailed } from '@/lib/core/mail/failure';
import { openTransport } from '@/lib/core/mail/smtp';
import type { Settings } from '@/lib/platform/settings/settings';
import { fail, type Finding, ok, type ReadRows, warn } from './findings';

/** It signs in to the mail server, and sends nothing. */
export async function checkMail({ SMTP_URL, MAIL_FROM, PUBLIC_URL }: Settings): Promise<Finding[]> {
  if (SMTP_URL === undefined) {
    return MAIL_FROM ? [warn('MAIL_FROM is set but SMTP_URL is not, so no mail is sent.')] : [];
  }
  const transport = await openTransport(SMTP_URL, PUBLIC_URL);
  const server = await transport.verify().then(
    () => ok('The mail server at SMTP_URL answers.'),
    (error: unknown) => fail(`The mail server at SMTP_URL cannot be used: ${whyMailFailed(error)}`),
  );
  transport.close();
  return MAIL_FROM
    ? [server]
    : [
        server,
        warn("MAIL_FROM is not set, so mail comes from no-reply at PUBLIC_URL's host, which the server may refuse."),
      ];
}

/** Messages that wait for the operator, or for an outage or a pause to end. */
export const HELD_UP = `outbox where failure is not null and given_up_at is null and coalesce(refusal, '') <> 'message'`;

export async function checkDeliveries(read: ReadRows): Promise<Finding[]> {
  const rows = await read<{ receiver: string; failure: string }>(
    `select receiver, max(failure) as failure from ${HELD_UP} group by receiver order by receiver`,
  );
  return rows.map(({ receiver, failure }) => {
    const what = receiver
      .replace(/^mail$/, 'Mails')
      .replace(/^webhook:/, 'Webhooks to ')
      .replace(/^logout:/, 'Logouts to ');
    return warn(`${what} are waiting. The console lists them under "Webhooks and keys". One failed with: ${failure}`);
  });
}
