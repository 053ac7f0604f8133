import type { HandoverView, NewHandover, PhoneView, PublicScene, SceneResult, TakenBack } from '@/lib/shared/api-types';
import { isRecentEngine } from './browser-age';
import { deadlineIn } from './countdown';
import { untilNextCode, untilRestart } from './kiosk';
import { Lifetime } from './lifetime';
import { type ApiError, asApiError, request } from './request';
import { persist, retryPhase } from './retry';
import { sendOnUnload } from './unload-request';
import { trackUserActivity } from './user-activity';
import { isHidden, whenVisible } from './visibility';
import { watchCode } from './watcher';

// The old code works for the rest of its life, so a phone that has just scanned it still has time for its tap.
const REPLACE_AT_SHARE_OF_LIFE = 0.75;

// A public scene's link never changes, but the scene may be edited or end.
const PUBLIC_REFRESH_MS = 60_000;

// The server finds out that a code's session has ended only when it is asked about the code.
const SESSION_CHECK_MS = 15_000;

interface Taken {
  phase: 'requested' | 'approved' | 'redeemed';
  phone: PhoneView;
  keptSession: boolean;
  /** While `requested`: most likely the user's own phone, on mobile data. */
  lowRisk?: boolean;
  otherCountry?: boolean;
  /** These four are for a scene with `result_from`. */
  awaitsResult?: boolean;
  result?: SceneResult;
  tooLateToUndo?: boolean;
  noResult?: boolean;
}

/** What the screen should show. `revoked` follows "Not you? Sign it out". `noResult` when a scene's app never reported. */
export type HandoverState =
  | {
      phase: 'loading' | 'offline' | 'busy' | 'expired' | 'cancelled' | 'revoked';
      noResult?: boolean;
      takenBack?: TakenBack;
    }
  | { phase: 'waiting'; code: NewHandover; deadline: number; tooFar?: boolean }
  | { phase: 'public'; code: PublicScene }
  | Taken
  | { phase: 'failed'; error: ApiError };

export type HandoverAction = 'approve' | 'cancel' | 'revoke' | 'restart';

export interface HandoverOptions {
  /** Where Scanpass is. Leave it out on Scanpass's own origin. */
  baseUrl?: string;
  /** The body of `POST /api/reverse`. */
  create: {
    scene?: string;
    params?: Record<string, string>;
    callback?: string;
    confirm?: boolean;
    pair?: boolean;
    image?: boolean;
    /** Refuses a scene that is not public, or is no longer. */
    sign_in?: false;
  };
  /** For an app that has an access token instead of Scanpass's cookie. */
  accessToken?: () => string | undefined | Promise<string | undefined>;
  /** For an unattended screen: codes are replaced for as long as the page is visible, whatever became of the last. */
  kiosk?: boolean;
  onChange: (state: HandoverState) => void;
}

export interface HandoverHandle {
  act: (action: HandoverAction) => void;
  /** Also cancels the codes that no phone has taken. */
  stop: () => void;
}

/** A run of codes, each replacing the one before, until a phone takes one. */
class Offer {
  readonly lifetime = new Lifetime();
  private readonly wasUsedLately = trackUserActivity(this.lifetime);
  /** Lasts until a phone takes a code. */
  private readonly offering = this.lifetime.child();
  private newest?: NewHandover;
  private newestAt = 0;
  private taken?: NewHandover;
  private creating = false;
  private showsPublicScene = false;
  /** Lasts while the taken code is followed, which for a scene with a result goes on after it is redeemed. */
  private readonly following = this.lifetime.child();
  private redeemed?: Taken;
  private cancelUndoTimer?: () => void;
  private pageIsClosing = false;

  constructor(private readonly options: HandoverOptions) {
    // Leaving the page withdraws its code too.
    this.lifetime.on('pagehide', () => {
      this.pageIsClosing = true;
      this.show({ phase: 'expired' });
      this.lifetime.end();
    });
    this.show({ phase: 'loading' });
    void this.addCode();
  }

  async answer(verb: 'approve' | 'cancel' | 'revoke'): Promise<void> {
    const { taken, lifetime } = this;
    if (!taken) return;
    try {
      const { taken_back } = await persist(
        lifetime,
        () =>
          request<HandoverView>('POST', `${this.urlOf(taken)}/${verb}`, {
            bearer: taken.secret,
            keepalive: isRecentEngine(),
          }),
        (error) => this.show({ phase: retryPhase(error) }),
      );
      if (verb !== 'revoke') return;
      this.following.end();
      this.show({ phase: 'revoked', takenBack: taken_back });
    } catch (error) {
      // In any other case the code has moved on, and its watcher shows where to.
      if (asApiError(error).code !== 'expired') return;
      this.show(verb === 'revoke' && this.redeemed ? { ...this.redeemed, tooLateToUndo: true } : { phase: 'expired' });
    }
  }

  private someoneIsThere(): boolean {
    return this.options.kiosk ? !isHidden() : this.wasUsedLately();
  }

  private show(state: HandoverState): void {
    if (!this.lifetime.ended) this.options.onChange(state);
  }

  private urlOf(code?: NewHandover): string {
    return `${this.options.baseUrl ?? ''}/api/reverse${code ? `/${code.auth_code}` : ''}`;
  }

  private async addCode(): Promise<void> {
    if (this.creating || this.offering.ended) return;
    this.creating = true;
    try {
      const { accessToken } = this.options;
      // Strangers may be looking, so an edit of the scene must not turn it into a code that signs them in.
      const body = this.showsPublicScene ? { ...this.options.create, sign_in: false } : this.options.create;
      const create = async (): Promise<NewHandover | PublicScene> =>
        request('POST', this.urlOf(), { body, bearer: await accessToken?.(), lifetime: this.offering });
      // Phones have their own network, so a public scene stays up while the screen has none.
      const showSetback = (error: ApiError): void =>
        void (this.showsPublicScene || this.show({ phase: retryPhase(error) }));
      const code = await persist(this.offering, create, showSetback);
      this.showsPublicScene = 'sign_in' in code;
      if ('sign_in' in code) this.showPublicScene(code);
      else this.follow(code);
    } catch (error) {
      if (!this.offering.ended) this.show({ phase: 'failed', error: asApiError(error) });
    }
    this.creating = false;
  }

  private showPublicScene(code: PublicScene): void {
    this.show({ phase: 'public', code });
    this.lifetime.after(PUBLIC_REFRESH_MS, () => void whenVisible(this.lifetime).then(() => this.addCode()));
  }

  private follow(code: NewHandover): void {
    this.newest = code;
    this.newestAt = Date.now();
    const watching = this.following.child();
    const isShown = (): boolean => code === (this.taken ?? this.newest);
    let state = code.state;

    // A code that has left the screen must not stay usable: someone may have photographed it.
    watching.onEnd(() => {
      if (state !== 'waiting' && state !== 'requested') return;
      sendOnUnload('POST', `${this.urlOf(code)}/cancel`, code.secret, this.pageIsClosing);
    });
    watching.onEnd(this.offering.onEnd(() => code === this.taken || watching.end()));
    watching.after(code.expires_in * 1000 * REPLACE_AT_SHARE_OF_LIFE, () => {
      if (!this.taken && this.someoneIsThere()) void this.addCode();
    });

    const checkSession = (): void => {
      if (state === 'redeemed') return;
      if (!isHidden()) {
        request('GET', this.urlOf(code), { bearer: code.secret, lifetime: watching }).catch(() => undefined);
      }
      watching.after(SESSION_CHECK_MS, checkSession);
    };
    watching.after(SESSION_CHECK_MS, checkSession);

    const onView = (view: HandoverView): void => {
      const wasAwaitingResult = state === 'redeemed';
      state = view.state;
      if (state === 'requested' || state === 'approved' || state === 'redeemed') {
        this.taken = code;
        this.offering.end();
      }
      if ((state === 'redeemed' && !view.awaits_result) || state === 'cancelled' || state === 'expired') watching.end();
      if (!isShown()) return;
      const { result } = this.redeemed ?? {};
      // The server has lost the code, so no result will come. The phone's session is still there.
      const isLost = wasAwaitingResult && view.awaits_result === undefined;
      if (!isLost || state !== 'expired') {
        return this.showView(code, isLost ? { ...view, result } : view, isLost && !result);
      }
      this.following.end();
      this.show({ phase: state, noResult: !result });
    };
    onView(code);
    const onOffline = (): void => void (isShown() && this.show({ phase: 'offline' }));
    void watchCode({ url: this.urlOf(code), secret: code.secret, onView, onOffline }, watching);
  }

  private showView(code: NewHandover, view: HandoverView, noResult: boolean): void {
    const { state, expires_in, phone, kept_session = false, low_risk, other_country, too_far } = view;
    if (state === 'waiting') {
      return this.show({ phase: state, code, deadline: deadlineIn(expires_in), tooFar: too_far });
    }
    if (state === 'cancelled' || state === 'expired') {
      if (this.taken || !this.someoneIsThere()) return this.show({ phase: state });
      this.show({ phase: 'loading' });
      return void untilNextCode(this.offering, this.newestAt, code.expires_in).then(() => this.addCode());
    }
    if (!phone) return;
    const taken: Taken = {
      phase: state,
      phone,
      keptSession: kept_session,
      lowRisk: low_risk,
      otherCountry: other_country,
    };
    if (state === 'redeemed') this.showRedeemed(noResult ? { ...taken, noResult } : taken, view);
    else this.show(taken);
  }

  /** The offer to sign the phone out goes when its time is up. What happened stays. */
  private showRedeemed(taken: Taken, { expires_in, undo_expires_in, awaits_result, result }: HandoverView): void {
    const shown = awaits_result === undefined && !result ? taken : { ...taken, awaitsResult: awaits_result, result };
    const later: HandoverState = { ...shown, tooLateToUndo: true };
    const undoSeconds = undo_expires_in ?? expires_in;
    this.redeemed = shown;
    this.cancelUndoTimer?.();
    this.show(undoSeconds > 0 ? shown : later);
    if (undoSeconds > 0) this.cancelUndoTimer = this.following.after(undoSeconds * 1000, () => this.show(later));
  }
}

function hasEnded(state: HandoverState): boolean {
  if (state.phase === 'redeemed') return !state.awaitsResult;
  return ['expired', 'cancelled', 'revoked', 'failed'].indexOf(state.phase) !== -1;
}

/** The screen's side of a reverse login, with no view of its own. */
export function startHandover(options: HandoverOptions): HandoverHandle {
  let { create } = options;
  /** Lasts until the next state. */
  let showing = new Lifetime();
  const onChange = (state: HandoverState): void => {
    if (state.phase === 'public') create = { ...create, sign_in: false };
    showing.end();
    const span = (showing = new Lifetime());
    if (options.kiosk && hasEnded(state)) {
      void untilRestart(span, state.phase === 'failed').then(() => span.ended || restart());
    }
    options.onChange(state);
  };
  const stop = (): void => {
    showing.end();
    offer.lifetime.end();
  };
  const restart = (): void => {
    stop();
    offer = new Offer({ ...options, create, onChange });
  };
  let offer = new Offer({ ...options, onChange });
  return { act: (action) => (action === 'restart' ? restart() : void offer.answer(action)), stop };
}
