// What a receiver's refusal is about, and what follows. docs/webhooks.md prints this table.

import type { OutboxRow } from '@/lib/platform/db/tables';

type Channel = 'webhook' | 'logout' | 'mail';

/** `undeliverable`, `invalid` and `message` are all about this one message: for good, most likely for good, and for now. */
export type RefusalClass = 'undeliverable' | 'invalid' | NonNullable<OutboxRow['refusal']>;

/** What the other side answered. */
export interface Answer {
  /** An HTTP status or an SMTP reply code. */
  status: number;
  /** SMTP's enhanced status code, or the `error` in an app's JSON. */
  detail?: string;
  /** From `Retry-After`. */
  waitMs?: number;
  /** The SMTP command that it answers. */
  command?: string;
  /** An SMTP reply's own words. */
  text?: string;
}

type Rule = [channels: Channel[], answer: string, refusal: RefusalClass, applies: (answer: Answer) => boolean];

const among =
  (...statuses: number[]) =>
  ({ status }: Answer): boolean =>
    statuses.includes(status);

/** RFC 3463. 5.1.0, 5.1.7 and 5.1.8 are about the sender, and so is 5.2.x after DATA at Microsoft 365. */
const FINAL_DETAILS: Partial<Record<string, RegExp>> = {
  'RCPT TO': /^5\.(1\.([1-46]|10)|2\.[1-3]|3\.4|4\.1|6\.\d+)$/,
  DATA: /^5\.(1\.([1-46]|10)|3\.4|6\.\d+)$/,
};

/** Exim and qmail send no enhanced code, and put off their verdict on the sender until RCPT TO. */
const FINAL_TEXTS: Partial<Record<string, RegExp>> = {
  'RCPT TO':
    /^(?!.*(sender|from|relay|helo)).*(unknown|no such|unrouteable|not (found|exist)|mailbox|invalid (recipient|address))/i,
  DATA: /size|too (large|big)/i,
};

function blamesRecipientOrContent({ status, detail, command = '', text = '' }: Answer): boolean {
  return status >= 500 && (detail ? FINAL_DETAILS[command]?.test(detail) : FINAL_TEXTS[command]?.test(text)) === true;
}

/** The first that applies counts. Anything else is an outage. */
export const REFUSALS: Rule[] = [
  [['webhook', 'logout'], '410', 'undeliverable', among(410)],
  [['logout'], '400', 'invalid', among(400)],
  [
    ['webhook', 'logout'],
    '429, or an error with `Retry-After`',
    'load',
    ({ status, waitMs = 0 }) => status === 429 || (status >= 400 && waitMs > 0),
  ],
  [
    ['webhook', 'logout'],
    'A redirect, 401, 403, 404, 405 or 407',
    'settings',
    ({ status }) => status < 400 || [401, 403, 404, 405, 407].includes(status),
  ],
  [['webhook', 'logout'], 'Any other 4xx but 408', 'message', ({ status }) => status < 500 && status !== 408],
  [['mail'], '5xx for an unknown recipient, or for the size or content', 'undeliverable', blamesRecipientOrContent],
  [
    ['mail'],
    'Any other 5xx, as for the password, the sender, relaying or a quota',
    'settings',
    ({ status }) => status >= 500,
  ],
  [['mail'], '4.7.1, as for greylisting', 'message', ({ detail }) => detail === '4.7.1'],
  [
    ['mail'],
    '421, 432, 454 or any other 4.7.x',
    'load',
    (answer) => among(421, 432, 454)(answer) || /^4\.7\./.test(answer.detail ?? ''),
  ],
  [['mail'], 'Any other 4xx to `RCPT TO`', 'message', ({ command }) => command === 'RCPT TO'],
];

/** A receiver answered, and did not take the message. Operators read `message`. */
export class DeliveryError extends Error {
  /** Undefined for an outage. */
  readonly about?: RefusalClass;
  /** The other side's own codes, for the log. */
  readonly code: string;
  readonly waitMs: number;

  constructor(message: string, channel: Channel, answer: Answer) {
    super(message);
    this.about = REFUSALS.find(([channels, , , applies]) => channels.includes(channel) && applies(answer))?.[2];
    this.code = [answer.status, answer.detail].filter(Boolean).join(' ');
    this.waitMs = answer.waitMs ?? 0;
  }
}
