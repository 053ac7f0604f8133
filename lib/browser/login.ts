import type { Claim, LoginView, NewLogin } from '@/lib/shared/api-types';
import { deadlineIn } from './countdown';
import { untilNextCode, untilRestart } from './kiosk';
import { Lifetime } from './lifetime';
import { type ApiError, asApiError, request } from './request';
import { persist, retryPhase } from './retry';
import { sendOnUnload } from './unload-request';
import { whenVisible } from './visibility';
import { watchCode } from './watcher';

const MAX_REPLACEMENTS = 5;

/** What the screen should show. */
export type LoginScreenState =
  | { phase: 'loading' | 'offline' | 'busy' | 'cancelled' | 'expired' }
  | { phase: 'waiting' | 'scanned'; code: NewLogin; view: LoginView; deadline: number }
  | { phase: 'failed'; error: ApiError }
  | { phase: 'done'; claim: Claim };

export interface LoginOptions {
  /** Where Scanpass is. Leave it out on Scanpass's own origin. */
  baseUrl?: string;
  /** The body of `POST /api/qr`. */
  create?: {
    return_to?: string;
    callback?: string;
    client_id?: string;
    scope?: string;
    device_name?: string;
    image?: boolean;
  };
  /** The body of the claim. */
  claim?: { authorization?: { code_challenge?: string; nonce?: string; scope?: string } };
  /** A code that came with the page, to use before making any. */
  firstCode?: NewLogin;
  /** For an unattended screen: codes are replaced for as long as the page is visible, whatever became of the last. */
  kiosk?: boolean;
  onChange: (state: LoginScreenState) => void;
}

export interface LoginHandle {
  /** Shows a new code, and allows five more replacements. */
  restart: () => void;
  /** Also cancels the code that is showing. */
  stop: () => void;
}

/** What a page shows until its script runs. The server cannot know the browser's clock, so the deadline is 0. */
export function openingState(code?: NewLogin): LoginScreenState {
  return code ? { phase: 'waiting', code, view: code, deadline: 0 } : { phase: 'loading' };
}

/** React may stop a login and start it again with the same first code. */
let lastLeft: string | undefined;

/** Takes one code from creation to its end. Until `showing` ends, a screen that stops tells the server, so that no phone waits for it. */
async function runCode(
  options: LoginOptions,
  lifetime: Lifetime,
  showing: Lifetime,
  show: LoginOptions['onChange'],
): Promise<LoginScreenState> {
  const codesUrl = `${options.baseUrl ?? ''}/api/qr`;
  const showSetback = (error: ApiError): void => show({ phase: retryPhase(error) });

  const create = async (): Promise<NewLogin> => {
    await whenVisible(lifetime);
    return request<NewLogin>('POST', codesUrl, { body: options.create, lifetime });
  };
  const firstCode = options.firstCode?.key === lastLeft ? undefined : options.firstCode;
  if (!firstCode) show({ phase: 'loading' });
  const code = firstCode ?? (await persist(lifetime, create, showSetback));
  const url = `${codesUrl}/${code.key}`;
  const madeAt = Date.now();

  let ending: LoginView['state'] | undefined;
  const leave = (pageIsClosing: boolean): void => {
    lastLeft = code.key;
    sendOnUnload('DELETE', `${url}?unclaimed=1`, code.secret, pageIsClosing);
  };
  showing.onEnd(lifetime.onEnd(() => leave(false)));
  // A page that is only put away, as when its user opens the app that approves, may come back for its session.
  showing.on('pagehide', (event) => (event as PageTransitionEvent).persisted || leave(true));

  const watching = lifetime.child();
  const onView = (view: LoginView): void => {
    if (view.state === 'waiting' || view.state === 'scanned') {
      return show({ phase: view.state, code, view, deadline: deadlineIn(view.expires_in) });
    }
    ending = view.state;
    watching.end();
  };
  onView(code);
  await watchCode({ url, secret: code.secret, onView, onOffline: () => show({ phase: 'offline' }) }, watching);
  if (ending === 'expired' && options.kiosk) await untilNextCode(lifetime, madeAt, code.expires_in);
  if (ending !== 'confirmed' && ending !== 'claimed') return { phase: ending === 'cancelled' ? ending : 'expired' };

  try {
    const claim = (): Promise<Claim> =>
      request('POST', `${url}/claim`, { body: options.claim, bearer: code.secret, lifetime });
    return { phase: 'done', claim: await persist(lifetime, claim, showSetback) };
  } catch (thrown) {
    const error = asApiError(thrown);
    if (error.state === 'cancelled') return { phase: 'cancelled' };
    if (error.code !== 'expired') throw error;
    return { phase: 'expired' };
  }
}

async function run(options: LoginOptions, lifetime: Lifetime): Promise<void> {
  const show = (state: LoginScreenState): void => void (lifetime.ended || options.onChange(state));
  for (let replacements = 0; !lifetime.ended; replacements++) {
    const firstCode = replacements === 0 ? options.firstCode : undefined;
    const showing = new Lifetime();
    const ending = await runCode({ ...options, firstCode }, lifetime, showing, show).catch(
      (error: unknown): LoginScreenState => ({ phase: 'failed', error: asApiError(error) }),
    );
    showing.end();
    if (ending.phase === 'expired' && (options.kiosk || replacements < MAX_REPLACEMENTS)) continue;
    show(ending);
    if (ending.phase === 'done' || !options.kiosk) return;
    await untilRestart(lifetime, ending.phase === 'failed');
  }
}

/** The screen's side of a login, with no view of its own: it makes codes, watches them and claims the session. */
export function startLogin(options: LoginOptions): LoginHandle {
  let lifetime = new Lifetime();
  void run(options, lifetime);
  return {
    restart() {
      lifetime.end();
      lifetime = new Lifetime();
      void run({ ...options, firstCode: undefined }, lifetime);
    },
    stop: () => lifetime.end(),
  };
}
