import { formatCountdown, secondsLeft } from '@/lib/browser/countdown';
import type { Lifetime } from '@/lib/browser/lifetime';
import { type LoginOptions, startLogin } from '@/lib/browser/login';
import { type HandoverAction, type HandoverOptions, startHandover } from '@/lib/browser/reverse-login';
import type { Html } from '@/lib/shared/html';
import { loginBox } from './login-box';
import { fill, type PlainText } from './parts';
import { sceneBox } from './scene-box';

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element "${id}".`);
  return found;
}

/** What the server put in the page for its script. */
export function pageData<Data>(): Data {
  return JSON.parse(document.body.getAttribute('data-page') ?? '') as Data;
}

/** Runs a page's script, and takes away the message that would otherwise say that it could not. */
export function startPage(start: () => void): void {
  if (typeof fetch === 'undefined') return;
  start();
  element('not-started').hidden = true;
}

export function onAction(root: HTMLElement, handle: (action: string) => void): void {
  root.onclick = ({ target }) => {
    const action = (target as Element).closest('[data-action]')?.getAttribute('data-action');
    if (action) handle(action);
  };
}

/** Returns a function that draws a state in `root`, and keeps its countdown running. */
function canvas(root: HTMLElement, text: PlainText, lifetime: Lifetime): (box: Html, state: object) => void {
  let drawn = '';
  let deadline = 0;
  const tick = (): void => {
    const timer = root.querySelector('.countdown');
    const remaining = fill(text.common.expiresIn, 'time', formatCountdown(secondsLeft(deadline)));
    if (timer && timer.textContent !== remaining) timer.textContent = remaining;
  };
  const ticker = setInterval(tick, 250);
  lifetime.onEnd(() => clearInterval(ticker));

  return ({ markup }, state) => {
    if ('deadline' in state) deadline = state.deadline as number;
    // Drawing the same again would drop the focus, and make a screen reader repeat itself.
    if (markup !== drawn) root.innerHTML = drawn = markup;
    tick();
  };
}

export function mountLogin(
  root: HTMLElement,
  text: PlainText,
  lifetime: Lifetime,
  options: LoginOptions & { openUrl?: string },
): void {
  const draw = canvas(root, text, lifetime);
  const login = startLogin({
    ...options,
    create: { ...options.create, image: true },
    onChange(state) {
      draw(loginBox(state, text, options.openUrl), state);
      options.onChange(state);
    },
  });
  onAction(root, login.restart);
  lifetime.onEnd(login.stop);
}

export function mountScene(root: HTMLElement, text: PlainText, lifetime: Lifetime, options: HandoverOptions): void {
  const draw = canvas(root, text, lifetime);
  const reverseLogin = startHandover({
    ...options,
    create: { ...options.create, image: true },
    onChange(state) {
      draw(sceneBox(state, text), state);
      options.onChange(state);
    },
  });
  onAction(root, (action) => reverseLogin.act(action as HandoverAction));
  lifetime.onEnd(reverseLogin.stop);
}
