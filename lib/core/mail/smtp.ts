import type { SendMailOptions, Transporter } from 'nodemailer-10';
import { brandOf } from '@/lib/platform/brand/brand';
import { Undeliverable } from '@/lib/platform/outbox/errands';
import type { Settings } from '@/lib/platform/settings/settings';
import { isLoopbackUrl } from '@/lib/platform/settings/urls';

const TIMEOUT_MS = 15_000;

/** Loaded on first use, so that a service with no mail pays nothing for it. */
export async function openTransport(smtpUrl: string): Promise<Transporter> {
  const { createTransport } = await import('nodemailer-10');
  const url = new URL(smtpUrl);
  const isLocal = isLoopbackUrl(smtpUrl);
  const defaults = {
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
    // A password crosses no network in the clear. A relay on this machine seldom has a certificate for "localhost".
    ...(url.password && !isLocal && { requireTLS: true }),
    ...(url.protocol === 'smtp:' && isLocal && { 'tls.rejectUnauthorized': false }),
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  // Its own log would print the mails, links and all.
  url.searchParams.delete('logger');
  return createTransport(url.href);
}

/** A refusal of this mail or its recipient. One of policy (5.7.x) may be the operator's to mend, so it is tried again. */
function isFinal(error: unknown): boolean {
  const {
    responseCode = 0,
    command,
    response = '',
  } = error as { responseCode?: number; command?: string; response?: string };
  return responseCode >= 550 && (command === 'RCPT TO' || command === 'DATA') && !/\b5\.7\.\d/.test(response);
}

export async function sendMail(
  settings: Settings,
  to: string,
  content: Pick<SendMailOptions, 'subject' | 'text' | 'html' | 'attachments'>,
): Promise<void> {
  const { SMTP_URL, MAIL_FROM, PUBLIC_URL } = settings;
  if (SMTP_URL === undefined) throw new Error('SMTP_URL is not set.');
  const transport = await openTransport(SMTP_URL);
  try {
    await transport.sendMail({
      ...content,
      from: MAIL_FROM ?? { name: brandOf(settings).name, address: `no-reply@${new URL(PUBLIC_URL).hostname}` },
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  } catch (cause) {
    throw isFinal(cause) ? new Undeliverable('The mail server refused it for good.', { cause }) : cause;
  } finally {
    transport.close();
  }
}
