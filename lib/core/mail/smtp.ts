import { isIPv4, Socket } from 'node:net';
import { hostname } from 'node:os';
import type { SendMailOptions, Transporter } from 'nodemailer-10';
import { MINUTE_MS, within } from '@/lib/platform/base/time';
import { brandOf } from '@/lib/platform/brand/brand';
import type { Settings } from '@/lib/platform/settings/settings';
import { withEncodedCredentials } from '@/lib/platform/settings/url-credentials';
import { isLoopbackUrl } from '@/lib/platform/settings/urls';
import { asDeliveryError } from './failure';

const TIMEOUT_MS = 15_000;
// RFC 5321, 4.5.3.2.6: a server may take this long to accept a message. A client that gives up sooner sends it twice.
const ACCEPT_TIMEOUT_MS = 10 * MINUTE_MS;

/** Strict relays want a full name. Without one for this machine, nodemailer would say [127.0.0.1]. */
function greetingName(publicUrl: string): string {
  if (hostname().includes('.')) return hostname();
  const host = new URL(publicUrl).hostname;
  return isIPv4(host) ? `[${host}]` : host.replace('[', '[IPv6:');
}

/** Loaded on first use, so that a service with no mail pays nothing for it. */
export async function openTransport(
  smtpUrl: string,
  publicUrl: string,
  { socket, socketTimeout = TIMEOUT_MS }: { socket?: Socket; socketTimeout?: number } = {},
): Promise<Transporter> {
  const { createTransport } = await import('nodemailer-10');
  const url = new URL(withEncodedCredentials(smtpUrl));
  const isLocal = isLoopbackUrl(smtpUrl);
  const defaults = {
    name: greetingName(publicUrl),
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout,
    // A password crosses no network in the clear. A relay on this machine seldom has a certificate for "localhost".
    ...(url.password && !isLocal && { requireTLS: true }),
    ...(url.protocol === 'smtp:' && isLocal && { 'tls.rejectUnauthorized': false }),
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  // Its own log would print the mails, links and all.
  url.searchParams.delete('logger');
  return createTransport({ url: url.href, socket });
}

/** How long a server may take to ask for the message. An operator may have raised any of these. */
function handshakeLimitMs(smtpUrl: string): number {
  const { searchParams } = new URL(smtpUrl);
  const limits = ['connectionTimeout', 'greetingTimeout', 'socketTimeout'].map((name) =>
    Number(searchParams.get(name)),
  );
  return limits.reduce((sum, limit) => sum + (limit || TIMEOUT_MS), 0);
}

/** Resolves when the server has been given the whole message. */
function untilWritten(transport: Transporter): Promise<void> {
  return new Promise((resolve) =>
    transport.use('stream', ({ message }, proceed) => {
      message.processFunc((body) => body.once('end', resolve));
      proceed();
    }),
  );
}

export async function sendMail(
  settings: Settings,
  to: string,
  content: Pick<SendMailOptions, 'subject' | 'text' | 'html' | 'attachments'>,
): Promise<void> {
  const { SMTP_URL, MAIL_FROM, PUBLIC_URL } = settings;
  if (SMTP_URL === undefined) throw new Error('SMTP_URL is not set.');
  // Our own, because closing the transport does not end a connection that is in use.
  const socket = new Socket();
  const transport = await openTransport(SMTP_URL, PUBLIC_URL, { socket, socketTimeout: ACCEPT_TIMEOUT_MS });
  try {
    const written = untilWritten(transport);
    const sending = transport.sendMail({
      ...content,
      from: MAIL_FROM ?? { name: brandOf(settings).name, address: `no-reply@${new URL(PUBLIC_URL).hostname}` },
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    await within(handshakeLimitMs(SMTP_URL), 'The mail server', Promise.race([written, sending]));
    await within(ACCEPT_TIMEOUT_MS, 'The mail server', sending);
  } catch (cause) {
    throw asDeliveryError(cause);
  } finally {
    transport.close();
    socket.destroy();
  }
}
