// Why a mail failed. Any server can be named as the mail server, so its words are shown only once it has spoken SMTP.

import { type ErrorHints, explain, UNKNOWN_AUTHORITY } from '@/lib/platform/base/error-hints';
import { DeliveryError } from '@/lib/platform/outbox/refusals';

const ADVICE: ErrorHints = [
  [/^EAUTH/, 'Check the username and the password.'],
  [/wrong.version.number/i, 'That port wants smtp://, not smtps://.'],
  [/Greeting never received/, 'Port 465 wants smtps://.'],
  [/ECONNREFUSED/, 'Nothing listens at that host and port.'],
  [/ENOTFOUND|EAI_AGAIN/, 'That host name is unknown here.'],
  [/to DATA/, 'A quota may be used up, or that sender is not verified.'],
  [/to MAIL FROM/, 'It may not accept that sender, or it wants a password.'],
  [/to RCPT TO/, 'It refuses that recipient, or relays only after a sign-in.'],
  [/to STARTTLS/, 'It offers no encryption, and a password is not sent without.'],
  [
    new RegExp(`${UNKNOWN_AUTHORITY.source}|self.signed|unable to verify`),
    "Name the file of its certificate's authority in NODE_EXTRA_CA_CERTS.",
  ],
];

type SmtpError = Error & { code?: string; command?: string; response?: string };

/** Such as "550 5.4.5". */
const codesOf = (response: string): RegExpExecArray | null =>
  /^(\d{3})(?:[ -]([245]\.\d{1,3}\.\d{1,3}))?(?=[\s-]|$)/.exec(response);

function answerOf({ command, response = '' }: SmtpError): string {
  const codes = codesOf(response)?.[0].replace('-', ' ');
  const step = command === 'CONN' ? 'the connection' : command;
  return codes ? `The mail server answered ${codes} to ${step}` : 'The server there does not speak SMTP';
}

/** A failure of nodemailer's, for the outbox. One that is no answer stays as it is. */
export function asDeliveryError(thrown: unknown): unknown {
  const { code, command = '', response } = thrown as SmtpError;
  if (!response) return thrown;
  const [codes = '', status, detail] = codesOf(response) ?? [];
  const text = /^(MAIL FROM|RCPT TO|DATA)/.test(command)
    ? response
        .slice(codes.length + 1)
        .replace(/[^\s<]+@[^\s>]+/g, '…')
        .trim()
    : '';
  const message = answerOf(thrown as SmtpError) + (text ? `: ${text}` : '.');
  const error = status
    ? new DeliveryError(message, 'mail', { status: Number(status), detail, command, text })
    : new Error(message);
  return Object.defineProperty(error, 'smtp', { value: { code, command, response } });
}

/** With advice, and of the server's answer only the codes. */
export function whyMailFailed(thrown: unknown): string {
  const error = ((thrown as { smtp?: SmtpError }).smtp ?? thrown) as SmtpError;
  return explain(error.response ? Object.assign(new Error(answerOf(error)), { code: error.code }) : error, ADVICE);
}
