// The whole login protocol: a signed-in phone lets a screen in.
//
//   waiting ──scan──▶ scanned ──confirm──▶ confirmed ──claim──▶ claimed
//                        │                     │
//                        │ cancel,             │ revoke, or the approval
//                        │ wrong number        │ no longer stands
//                        └────▶ cancelled ◀────┘
//
// A screen that leaves cancels its code in any of the first three.
// Any state ends at `expiresAt`. A step that returns the same record changed nothing, which makes retries safe.

import type { FarFrom, Whereabouts } from '@/lib/core/networks/networks';
import { type Code, EXPIRED, type Refusal, refuse, wrongState } from '@/lib/core/qr-codes/code';
import type { Approver } from '@/lib/core/session/authentication/create-session';
import type { Circumstances } from '@/lib/core/session/familiar-networks';
import type { Profile } from '@/lib/shared/api-types';

/** A confirm in a code's last second still leaves the screen this long to claim. */
export const CLAIM_WINDOW_MS = 60_000;
/** Until every node has seen the claim. After that, the session's row answers for the code. */
export const KEEP_CLAIMED_MS = 30_000;

interface Opened extends Code {
  readonly screen: Whereabouts & { readonly userAgent: string };
  /** Where the screen goes next. */
  readonly returnTo?: string;
  /** Where the phone goes next. */
  readonly callback?: string;
  /** The app that asks. */
  readonly clientId?: string;
  /** Tells that app from a later one with its id. */
  readonly appRegistration?: string;
  /** What that app will ask for, if its page has said so. */
  readonly scope?: string;
  /** What the screen calls itself. A stranger can choose it, so the phone is never shown it. */
  readonly deviceName?: string;
  /** Present when the screen is a device that asked through RFC 8628. */
  readonly deviceGrant?: { readonly scope: string; readonly nonce?: string };
}

interface Owned extends Opened {
  readonly scanner: { readonly userId: string; readonly profile: Profile };
  /** Two digits that the screen shows and the phone must repeat. */
  readonly number?: string;
}

/** What the screen's session will be like. */
interface Terms extends Circumstances {
  readonly short?: boolean;
  readonly farFrom: FarFrom;
}

export type Login =
  | (Opened & { readonly state: 'waiting' })
  | (Owned & { readonly state: 'scanned' })
  | (Owned & Terms & { readonly state: 'confirmed' | 'claimed'; readonly approver: Approver })
  | (Owned & {
      readonly state: 'cancelled';
      readonly reason: 'declined' | 'wrong_number' | 'approver_gone' | 'revoked';
      readonly wrongNumber?: string;
    })
  | (Opened & Partial<Owned> & { readonly state: 'cancelled'; readonly reason: 'screen_left' });

export type LoginEvent =
  | { type: 'scan'; scanner: Owned['scanner']; number?: string }
  | {
      type: 'confirm';
      userId: string;
      approver: Approver;
      number?: string;
      terms: Terms;
      lacksReauthentication?: boolean;
    }
  | { type: 'revoke'; userId: string }
  | { type: 'cancel'; userId: string }
  | { type: 'claim' }
  | { type: 'leave' }
  | { type: 'too_far' }
  | { type: 'approver_gone' };

type EventOf<Type> = Extract<LoginEvent, { type: Type }>;
type Outcome = Login | Refusal;

const TAKEN = refuse('already_scanned', 'Another account scanned this code first.');
const NOT_THE_SCANNER = refuse('forbidden', 'Only the account that scanned this code can answer it.');
const REAUTHENTICATION_MISSING = refuse('check_required', 'Re-authenticate at POST /api/session/check. Then confirm.');
const SCREEN_LEFT = refuse('wrong_state', 'The screen no longer shows this code, so nobody is signed in by it.');
const NUMBER_MISSING = refuse('invalid_request', 'number is required: the two digits that the screen shows.');

export const hasScreenLeft = (login: Login): login is Extract<Login, { reason: 'screen_left' }> =>
  login.state === 'cancelled' && login.reason === 'screen_left';

function scan(login: Login, { scanner, number }: EventOf<'scan'>): Outcome {
  if (login.state === 'claimed') return EXPIRED;
  if (login.state === 'waiting') return { ...login, state: 'scanned', scanner, number };
  if (hasScreenLeft(login)) return SCREEN_LEFT;
  if (login.scanner.userId !== scanner.userId) return TAKEN;
  if (login.state !== 'scanned') return wrongState(login);
  // A repeat from another network may add the digits, but nothing takes them away or draws them again.
  return login.number === undefined && number !== undefined ? { ...login, number } : login;
}

function confirm(
  login: Login,
  { userId, approver, number, terms, lacksReauthentication }: EventOf<'confirm'>,
  now: number,
): Outcome {
  if (login.state === 'waiting') return wrongState(login);
  if (hasScreenLeft(login)) return SCREEN_LEFT;
  if (login.scanner.userId !== userId) return login.state === 'claimed' ? EXPIRED : NOT_THE_SCANNER;
  if (login.state === 'confirmed' || login.state === 'claimed') return login;
  if (login.state === 'cancelled' && number !== undefined && number === login.wrongNumber) return login;
  if (login.state !== 'scanned') return wrongState(login);
  // Before the digits, so that their one try is not spent.
  if (lacksReauthentication) return REAUTHENTICATION_MISSING;
  if (login.number !== undefined) {
    if (number === undefined) return NUMBER_MISSING;
    // One try only: two digits are no obstacle to someone who may guess again.
    if (number !== login.number) return { ...login, state: 'cancelled', reason: 'wrong_number', wrongNumber: number };
  }
  return {
    ...login,
    ...terms,
    state: 'confirmed',
    approver,
    expiresAt: Math.max(login.expiresAt, now + CLAIM_WINDOW_MS),
  };
}

function cancel(login: Login, { userId }: EventOf<'cancel'>): Outcome {
  if (login.state === 'claimed') return EXPIRED;
  if (login.state === 'waiting') return wrongState(login);
  if (hasScreenLeft(login)) return login;
  if (login.scanner.userId !== userId) return NOT_THE_SCANNER;
  if (login.state === 'cancelled') return login;
  return login.state === 'scanned' ? { ...login, state: 'cancelled', reason: 'declined' } : wrongState(login);
}

/** Too late for a code that is claimed: its session has to be ended instead. */
function revoke(login: Login, { userId }: EventOf<'revoke'>): Outcome {
  if (login.state === 'waiting') return wrongState(login);
  if (hasScreenLeft(login)) return login;
  if (login.scanner.userId !== userId) return NOT_THE_SCANNER;
  if (login.state === 'scanned') return wrongState(login);
  return login.state === 'confirmed' ? { ...login, state: 'cancelled', reason: 'revoked' } : login;
}

function claim(login: Login, now: number): Outcome {
  if (login.state === 'claimed') return login;
  if (login.state !== 'confirmed') return wrongState(login);
  return { ...login, state: 'claimed', expiresAt: now + KEEP_CLAIMED_MS };
}

export function stepLogin(login: Login, event: LoginEvent, now: number): Outcome {
  if (now >= login.expiresAt) return EXPIRED;
  switch (event.type) {
    case 'scan':
      return scan(login, event);
    case 'confirm':
      return confirm(login, event, now);
    case 'cancel':
      return cancel(login, event);
    case 'revoke':
      return revoke(login, event);
    case 'claim':
      return claim(login, now);
    case 'leave':
      if (login.state === 'claimed' || login.state === 'cancelled') return login;
      return { ...login, state: 'cancelled', reason: 'screen_left' };
    case 'too_far':
      return login.state === 'waiting' && !login.tooFar ? { ...login, tooFar: true } : login;
    case 'approver_gone':
      return login.state === 'confirmed' ? { ...login, state: 'cancelled', reason: 'approver_gone' } : login;
  }
}
