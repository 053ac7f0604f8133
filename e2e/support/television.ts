import { expect } from './fixtures';

export const TV = {
  userAgent:
    'Mozilla/5.0 (Web0S; Linux/SmartTV) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/53.0.2785.34 Safari/537.36',
  viewport: { width: 1280, height: 720 },
};

export const BACK_KEYS = { tizen: 10009, webOs: 461, escape: 27 };

/** Sends a real key event with a remote control's key code. */
export async function pressKeyCode(page, windowsVirtualKeyCode) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['rawKeyDown', 'keyUp'])
    await session.send('Input.dispatchKeyEvent', { type, windowsVirtualKeyCode });
  await session.detach();
}

/** Moves to a button with the arrows, and presses OK. */
export async function choose(page, name) {
  const target = page.getByRole('button', { name, exact: true }).last();
  await expect(target).toBeVisible();
  for (const key of [...Array(5).fill('ArrowUp'), ...Array(5).fill('ArrowDown')]) {
    if (await target.evaluate((button) => button === document.activeElement)) break;
    await page.keyboard.press(key);
  }
  await expect(target).toBeFocused();
  await page.keyboard.press('Enter');
}

/**
 * Runs before each of the product's scripts. Playwright's own page scripts need the modern built-ins, so those are not
 * deleted: they are absent only for the product's code.
 */
function becomeChromium53() {
  const globals =
    'AbortController AbortSignal BroadcastChannel ResizeObserver TextDecoderStream TransformStream WritableStream queueMicrotask structuredClone reportError BigInt WeakRef AggregateError';
  const methods = [
    [Object, 'values entries fromEntries hasOwn groupBy getOwnPropertyDescriptors'],
    [Array.prototype, 'at flat flatMap findLast findLastIndex toSorted toReversed toSpliced with'],
    [String.prototype, 'at padStart padEnd trimStart trimEnd matchAll replaceAll'],
    [Promise, 'allSettled any withResolvers'],
    [Promise.prototype, 'finally'],
    [URL, 'parse canParse'],
    [Element.prototype, 'append prepend before after replaceWith replaceChildren toggleAttribute getAttributeNames'],
    [NodeList.prototype, 'forEach'],
    [ReadableStream.prototype, 'pipeThrough pipeTo values'],
    [Crypto.prototype, 'randomUUID'],
  ];
  const calledByProduct = () => /\/(assets\/\w+|widget)\.js/.test(new Error().stack.split('\n')[3] ?? '');
  for (const [owner, names] of [...methods, [window, `${globals} globalThis`]]) {
    for (const name of names.split(' ')) {
      const value = owner[name];
      let polyfill;
      Object.defineProperty(owner, name, {
        configurable: true,
        get: () => (calledByProduct() ? polyfill : value),
        set: (given) => (polyfill = given),
      });
    }
  }
  for (const name of ['localStorage', 'sessionStorage']) {
    Object.defineProperty(window, name, {
      get() {
        throw new DOMException('Access is denied.', 'SecurityError');
      },
    });
  }
  // Before version 68, fetch sent no cookies unless told to; before 61 it refused the newer referrer policies.
  const modernFetch = fetch;
  window.fetch = (url, init = {}) =>
    /^(same|strict)-origin/.test(init.referrerPolicy)
      ? Promise.reject(new TypeError())
      : modernFetch(url, { credentials: 'omit', ...init });
}

export async function asChromium53(page) {
  await page.context().addInitScript(becomeChromium53);
  return page;
}
