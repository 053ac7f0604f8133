import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { freePort, sleep, until } from './processes';

/** Published refusals, as `refusal` takes them: the reply, and the step at which it comes. */
export const RELAY_REFUSALS = {
  // Google's "Gmail SMTP errors and codes".
  gmailQuota: ['550 5.4.5 Daily user sending limit exceeded.', 'DATA'],
  gmailBusy: ['421 4.7.0 Try again later, closing connection.', 'MAIL FROM'],
  gmailTooBig: ["552 5.3.4 Your message exceeded Google's message size limits.", 'DATA'],
  // Microsoft's "Fix issues with printers, scanners, and LOB apps that send email".
  microsoftSendAs: ['554 5.2.252 SendAsDenied', 'DATA'],
  microsoftSenderFull: ['554 5.2.2 mailbox full', 'DATA'],
  microsoftConnections: ['432 4.3.2 Concurrent connections limit exceeded.', 'DATA'],
  // Amazon's "SMTP response codes returned by Amazon SES".
  sesUnverified: ['554 Message rejected: Email address is not verified.', 'DATA'],
  sesRate: ['454 Throttling failure: Maximum sending rate exceeded.', 'DATA'],
  // Postfix's smtpd_delay_reject puts off every verdict until RCPT TO.
  postfixNoUser: ['550 5.1.1 Recipient address rejected: User unknown', 'RCPT TO'],
  postfixSender: ['550 5.1.0 Sender address rejected: User unknown', 'RCPT TO'],
  postfixRelay: ['554 5.7.1 Relay access denied', 'RCPT TO'],
  // RFC 6647.
  greylisting: ['450 4.7.1 Greylisted', 'RCPT TO'],
  // Exim's default configuration.
  eximNoUser: ['550 Unrouteable address', 'RCPT TO'],
  eximRelay: ['550 relay not permitted', 'RCPT TO'],
  // Its `ratelimit` condition, whose text each operator chooses.
  eximRate: ['550 Daily sending quota exceeded', 'RCPT TO'],
};

/**
 * A real mail server that wants STARTTLS and a password. A test may `stop` and `start` it, and set `refusal`, `hangs`,
 * `hangsAtSender` or `acceptDelayMs`.
 */
export async function startSmtp(rightPassword = 'p@ss/word#1') {
  const port = await freePort();
  let server;
  let read = 0;
  const refusalAt = (step) => {
    const [reply, at = 'RCPT TO'] = [smtp.refusal].flat();
    return reply && at === step
      ? Object.assign(new Error(reply.slice(4)), { responseCode: parseInt(reply) })
      : undefined;
  };
  const smtp = {
    url: `smtp://scanpass:${encodeURIComponent(rightPassword)}@127.0.0.1:${port}`,
    port,
    mails: [],
    start() {
      server = new SMTPServer({
        logger: false,
        disableReverseLookup: true,
        closeTimeout: 1,
        onConnect: (_session, proceed) => smtp.hangs || proceed(),
        onAuth: ({ password }, _session, done) =>
          done(password === rightPassword ? null : new Error('No'), { user: 1 }),
        onMailFrom: (_address, _session, done) => smtp.hangsAtSender || done(refusalAt('MAIL FROM')),
        onRcptTo: (_address, _session, done) => done(refusalAt('RCPT TO')),
        async onData(stream, { envelope, hostNameAppearsAs: greeting }, done) {
          // The sender may be stopped halfway.
          const parts = await stream.toArray().catch(() => undefined);
          if (!parts) return;
          const mail = await PostalMime.parse(Buffer.concat(parts));
          if (refusalAt('DATA')) return done(refusalAt('DATA'));
          const link = new URL(/^http\S+$/m.exec(mail.text)[0]);
          const recipients = envelope.rcptTo.map(({ address }) => address);
          smtp.mails.push({ ...mail, recipients, greeting, link: link.href, token: link.pathname.split('/').pop() });
          if (smtp.acceptDelayMs) await sleep(smtp.acceptDelayMs);
          done();
        },
      }).on('error', () => undefined);
      return new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
    dispose: () => smtp.stop(),
    /** The oldest mail that the test has not yet seen. */
    async next() {
      await until('a mail', () => smtp.mails.length > read, 20_000);
      return smtp.mails[read++];
    },
  };
  await smtp.start();
  return smtp;
}
