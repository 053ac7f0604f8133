// The whole reverse protocol: a signed-in screen lets a phone in.
//
//   waiting ──────────────────────redeem──────────────────────▶ redeemed
//      └─redeem, if it must ask─▶ requested ─approve─▶ approved ─redeem─┘
//
// A phone must ask unless it is surely on the screen's network, or is that user already: anyone may have a photograph of the screen.
// The screen may cancel until the code is redeemed. After that, a scene's app may add its result. Any state ends at `expiresAt`.

import type { Whereabouts } from '@/lib/core/networks/networks';
import { type Code, EXPIRED, type Refusal, refuse, wrongState } from '@/lib/core/qr-codes/code';
import type { Approver } from '@/lib/core/session/authentication/create-session';
import { UNDO_WINDOW_MS } from '@/lib/core/session/undo-window';
import type { SceneResult } from '@/lib/shared/api-types';

/** A request or an approval in a code's last second still leaves the other device this long to answer. */
const ANSWER_WINDOW_MS = 60_000;

/** Room for a slow payment, with a second try. */
export const RESULT_WINDOW_MS = 30 * 60_000;

export interface Phone {
  /** Of the token in the phone's cookie: it tells this phone from any other that saw the code. */
  readonly tokenHash: string;
  readonly device: string;
  readonly address: string;
  /** It was already signed in as this user, so it gets no new session. */
  readonly keepsSession: boolean;
  /** Of one that is neither near the screen nor signed in as its user. */
  readonly stranger?: 'other_network' | 'other_country';
  /** The session that it came with. */
  readonly ownSessionId?: string;
}

interface Offered extends Code {
  /** The session that shows the QR code. */
  readonly parent: Approver & { readonly sessionId: string; readonly userId: string };
  readonly screen: Whereabouts;
  readonly confirm: boolean;
  /** The phone may then approve logins, so the screen must always approve the phone. */
  readonly pair?: boolean;
  readonly callback?: string;
  readonly scene?: string;
  /** As the screen gave them. The phone can edit those in its callback. */
  readonly params?: Readonly<Record<string, string | number>>;
  /** The app whose token or session made it. */
  readonly clientId?: string;
  /** The app that reports the scene's result, and the reference that it must quote. */
  readonly reporter?: { readonly clientId: string; readonly registration?: string; readonly refHash: string };
  readonly result?: SceneResult;
  readonly redeemedAt?: number;
}

export type ReverseLogin =
  | (Offered & { readonly state: 'waiting' | 'cancelled' })
  | (Offered & { readonly state: 'requested' | 'approved' | 'redeemed'; readonly phone: Phone });

export type ReverseLoginEvent =
  | { type: 'redeem'; phone: Phone }
  | { type: 'approve' }
  | { type: 'cancel' }
  | { type: 'too_far' }
  | { type: 'result'; result: SceneResult };

type Outcome = ReverseLogin | Refusal;

const TAKEN = refuse('already_scanned', 'Another phone asked for this code first.');

function leavingTimeToAnswer(reverseLogin: ReverseLogin, now: number): number {
  return Math.max(reverseLogin.expiresAt, now + ANSWER_WINDOW_MS);
}

export function alwaysAsks({ confirm, pair = false }: ReverseLogin): boolean {
  return confirm || pair;
}

function redeem(reverseLogin: ReverseLogin, phone: Phone, now: number): Outcome {
  const expiresAt = now + (reverseLogin.reporter ? RESULT_WINDOW_MS : UNDO_WINDOW_MS);
  const redeemed: ReverseLogin = { ...reverseLogin, state: 'redeemed', phone, redeemedAt: now, expiresAt };
  switch (reverseLogin.state) {
    case 'waiting':
      if (!alwaysAsks(reverseLogin) && !phone.stranger) return redeemed;
      return { ...reverseLogin, state: 'requested', phone, expiresAt: leavingTimeToAnswer(reverseLogin, now) };
    case 'requested':
    case 'approved':
      if (reverseLogin.phone.tokenHash !== phone.tokenHash) return TAKEN;
      return reverseLogin.state === 'approved' ? redeemed : reverseLogin;
    case 'redeemed':
      return reverseLogin.phone.tokenHash === phone.tokenHash ? reverseLogin : EXPIRED;
    case 'cancelled':
      return EXPIRED;
  }
}

export const awaitsResult = ({ reporter, result }: ReverseLogin): boolean =>
  reporter !== undefined && result?.outcome !== 'done';

/** `done` is final. `failed` is not, since the user may try another card on the same page. */
function report(reverseLogin: ReverseLogin, result: SceneResult): Outcome {
  if (reverseLogin.state !== 'redeemed') return wrongState(reverseLogin);
  const { outcome, message } = reverseLogin.result ?? {};
  const isNews = outcome !== 'done' && (outcome !== result.outcome || message !== result.message);
  return isNews ? { ...reverseLogin, result } : reverseLogin;
}

export function stepReverseLogin(reverseLogin: ReverseLogin, event: ReverseLoginEvent, now: number): Outcome {
  if (now >= reverseLogin.expiresAt) return EXPIRED;
  switch (event.type) {
    case 'redeem':
      return redeem(reverseLogin, event.phone, now);
    case 'approve':
      if (reverseLogin.state === 'approved' || reverseLogin.state === 'redeemed') return reverseLogin;
      if (reverseLogin.state !== 'requested') return wrongState(reverseLogin);
      return { ...reverseLogin, state: 'approved', expiresAt: leavingTimeToAnswer(reverseLogin, now) };
    case 'result':
      return report(reverseLogin, event.result);
    case 'too_far':
      return reverseLogin.state === 'waiting' && !reverseLogin.tooFar
        ? { ...reverseLogin, tooFar: true }
        : reverseLogin;
    case 'cancel':
      if (reverseLogin.state === 'cancelled') return reverseLogin;
      return reverseLogin.state === 'redeemed' ? wrongState(reverseLogin) : { ...reverseLogin, state: 'cancelled' };
  }
}
