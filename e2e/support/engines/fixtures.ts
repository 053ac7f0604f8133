import { test as base } from '../apps';
import { DESKTOP, expect } from '../fixtures';
import { startOldChromium } from './old-chromium';
import { Tab } from './tab';
import { startWebKit } from './webkit';

/** Takes from Chromium 64 what Safari 12 lacks besides. No Safari 12 can be had. */
export function becomeSafari12() {
  const globals =
    'BroadcastChannel IntersectionObserver PointerEvent ResizeObserver WritableStream createImageBitmap requestIdleCallback visualViewport';
  for (const name of globals.split(' ')) Reflect.deleteProperty(window, name);
  delete Intl.PluralRules;
  delete Element.prototype.animate;
}

export const test = base.extend({
  /** Starts Chromium 64 or 92. A crash, a script error or a breach of the security policy fails the test. */
  chromium: async ({ owned }, use) => {
    const faults = [];
    await use(async (version, options = DESKTOP) => {
      const path = process.env[`CHROMIUM_${version}_PATH`];
      base.skip(!path, `Chromium ${version} is missing`);
      return new Tab(owned(await startOldChromium(path, options, faults)));
    });
    expect(faults).toEqual([]);
  },

  webKit: async ({ owned }, use) => {
    base.skip(!process.env.WEBKIT_DRIVER_PATH || !process.env.XVFB_PATH, 'WebKitWebDriver or Xvfb is missing');
    await use(async () => new Tab(owned(await startWebKit())));
  },
});
