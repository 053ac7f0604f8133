// The phone's side, for a native app. It needs `fetch` and timers, and no DOM, `URL` or cookie jar.

import type { LoginOutcome, PhoneView, Scan, TakenBack } from '@/lib/shared/api-types';
import { untilOutcome } from './approval';
import { Lifetime } from './lifetime';
import { pathOfOwnCode } from './own-qr-code';
import { redeem } from './redeem';
import { ApiError, request } from './request';

// Only reached if Scanpass stays away: a code that nobody approves expires sooner.
const MAX_WAIT_MS = 15 * 60_000;
const KINDS = { confirm: 'login', reverse: 'reverse', go: 'public' } as const;

/** `login` is for `scan`, and `reverse` for `redeem`. A `public` scene's URL is simply opened. */
export type CodeKind = (typeof KINDS)[keyof typeof KINDS];

export interface ScannerOptions {
  /** Scanpass's PUBLIC_URL. Codes of any other origin are refused. */
  baseUrl: string;
  /** Gets the user's scanner token from your server. It is called for each request, and never for a foreign code. */
  token: () => string | Promise<string>;
}

export interface RedeemOptions {
  /** Called once if the screen has to approve this phone first. */
  onWaiting?: (phone: PhoneView) => void;
}

/** Each `url` is the text of a QR code. A refusal is an ApiError. */
export interface Scanner {
  /** Undefined for a code that is not Scanpass's. */
  kindOf: (url: string) => CodeKind | undefined;
  /** The URL of the login whose short code the user typed. */
  lookUp: (userCode: string) => Promise<string>;
  /** Tells the screen, and gives what the user needs to decide. */
  scan: (url: string) => Promise<Scan>;
  /** `stay` is the user's choice: false suits a shared screen. `number` is needed if the scan had `needs_number`. */
  confirm: (url: string, answer: { stay: boolean; number?: string }) => Promise<{ redirect?: string }>;
  /** After `confirm`: waits until the screen is `signed_in`, or tells why it is not. */
  outcome: (url: string) => Promise<LoginOutcome>;
  cancel: (url: string) => Promise<void>;
  /** Signs the screen out again, within 10 minutes of `confirm`. */
  undo: (url: string) => Promise<TakenBack | undefined>;
  /** Uses up a TV's code, and gives the URL to open. */
  redeem: (url: string, options?: RedeemOptions) => Promise<{ redirect: string }>;
}

async function withinMaxWait<Result>(work: (lifetime: Lifetime) => Promise<Result>): Promise<Result> {
  const lifetime = new Lifetime();
  lifetime.after(MAX_WAIT_MS, lifetime.end);
  try {
    return await work(lifetime);
  } finally {
    lifetime.end();
  }
}

function callbackIn(query: string): string | undefined {
  const written = /(?:^|&)callback=([^&]+)/.exec(query)?.[1];
  try {
    return written && decodeURIComponent(written.replace(/\+/g, ' '));
  } catch {
    throw new ApiError({ code: 'invalid_request', detail: 'The callback in this QR code is malformed.' });
  }
}

export function createScanner({ baseUrl, token }: ScannerOptions): Scanner {
  if (!/^https?:\/\/./.test(baseUrl)) {
    throw new TypeError("baseUrl must be Scanpass's PUBLIC_URL, such as https://login.example.com.");
  }
  const origin = baseUrl.replace(/\/+$/, '');
  // The phone's token for a code must stay the same, and the app's own token changes.
  let redeeming: { url: string; token: string } | undefined;
  const absolute = (url: string): string => (url.startsWith('/') ? origin + url : url);

  const parse = (url: string): { kind?: CodeKind; key?: string; query: string } => {
    const [, page, key, query = ''] = /^\/(\w+)\/([\w-]+)\??(.*)$/.exec(pathOfOwnCode(url, [origin]) ?? '') ?? [];
    return { kind: KINDS[page as keyof typeof KINDS], key, query };
  };
  const keyOf = (url: string, wanted: CodeKind): string => {
    const { kind, key } = parse(url);
    if (kind === wanted && key) return key;
    const detail = kind ? `This is a ${kind} code, not a ${wanted} code.` : `This is not a QR code of ${origin}.`;
    throw new ApiError({ code: 'invalid_request', detail, field: 'url' });
  };
  const post = async <Result>(path: string, body?: object): Promise<Result> =>
    request('POST', `${origin}/api/qr/${path}`, { body, bearer: await token() });

  return {
    kindOf: (url) => parse(url).kind,
    lookUp: async (user_code) => `${origin}/confirm/${(await post<{ key: string }>('lookup', { user_code })).key}`,
    scan: async (url) => post(`${keyOf(url, 'login')}/scan`),
    async confirm(url, answer) {
      const { redirect } = await post<{ redirect?: string }>(`${keyOf(url, 'login')}/confirm`, answer);
      return redirect === undefined ? {} : { redirect: absolute(redirect) };
    },
    async outcome(url) {
      const following = { url: `${origin}/api/qr/${keyOf(url, 'login')}`, bearer: token, onOutcome: () => undefined };
      const outcome = await withinMaxWait((lifetime) => untilOutcome(following, lifetime));
      return outcome.redirect === undefined ? outcome : { ...outcome, redirect: absolute(outcome.redirect) };
    },
    cancel: async (url) => void (await post(`${keyOf(url, 'login')}/cancel`)),
    undo: async (url) => (await post<{ taken_back?: TakenBack }>(`${keyOf(url, 'login')}/revoke`)).taken_back,
    async redeem(qrUrl, { onWaiting } = {}) {
      const url = `${origin}/api/reverse/${keyOf(qrUrl, 'reverse')}`;
      const callback = callbackIn(parse(qrUrl).query);
      // The token is a secret that only this phone has, so it tells this phone from others that saw the code.
      const fresh = await token();
      if (redeeming?.url !== url) redeeming = { url, token: fresh };
      const body = { callback, phone_token: redeeming.token };
      return { redirect: absolute(await withinMaxWait((lifetime) => redeem({ url, body, onWaiting }, lifetime))) };
    },
  };
}
