import { test as base, expect } from 'playwright/test';
import { IPHONE, WINDOWS_CHROME } from '../../lib/tooling/testing/device';
import { hasNginx, startNginx } from '../../lib/tooling/testing/nginx';
import { hasPostgres, startPostgres } from '../../lib/tooling/testing/postgres';
import { hasRedis, startRedis, TOPOLOGIES } from '../../lib/tooling/testing/redis';
import { NEXT_START, startScanpass } from './scanpass';

export { expect };

export const DESKTOP = { userAgent: WINDOWS_CHROME, viewport: { width: 1280, height: 800 } };
export const PHONE = { userAgent: IPHONE, viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

const SHARED_CONFIG = {
  callbacks: ['https://shop.example/checkout/', 'shop://pay/'],
  scenes: {
    checkout: {
      title: { en: 'Pay on your phone', 'zh-CN': '在手机上付款' },
      callback: 'https://shop.example/checkout/?from=tv%20app#pay',
      confirm: true,
      menu: false,
    },
    support: {
      title: 'Chat with us',
      text: 'Type on your phone, not with a remote.',
      callback: 'https://help.example/chat',
    },
  },
};

export const test = base.extend({
  /** `memory` with SQLite, or a Redis topology with PostgreSQL. */
  store: ['memory', { option: true, scope: 'worker' }],
  /** `fast`, `off` for FAST_LANE=off, or `next` for plain `next start`. */
  lane: ['fast', { option: true, scope: 'worker' }],

  /** Gives the settings for one more server of this project's kind, with a database of its own. */
  projectSettings: [
    async ({ store, lane }, use) => {
      base.skip(store !== 'memory' && !(hasRedis && hasPostgres), 'redis-server or PostgreSQL is missing');
      const redis = await TOPOLOGIES[store]?.();
      const postgres = redis && (await startPostgres());
      const laneSettings = { fast: {}, off: { FAST_LANE: 'off' }, next: { command: NEXT_START } }[lane];
      await use(async () => ({ ...laneSettings, ...redis?.settings, DATABASE_URL: await postgres?.newDatabase() }));
      await Promise.all([redis?.dispose(), postgres?.dispose()]);
    },
    { scope: 'worker' },
  ],

  /** A server that many tests share. It believes X-Forwarded-For, so that a test can be on any network. */
  scanpass: [
    async ({ projectSettings }, use) => {
      const settings = { RATE_LIMITS: 'off', TRUST_PROXY: '1', POLL_HOLD_SECONDS: '2', config: SHARED_CONFIG };
      const server = await startScanpass({ ...(await projectSettings()), ...settings });
      await use(server);
      await server.dispose();
    },
    { scope: 'worker' },
  ],

  /** Takes something with a `dispose` method, and calls that when the test ends. */
  owned: async ({}, use) => {
    const owned = [];
    await use((resource) => owned.unshift(resource) && resource);
    for (const resource of owned) await resource.dispose();
  },

  /** Starts a server for this test alone. */
  launch: ({ projectSettings, owned }, use) =>
    use(async (settings) => owned(await startScanpass({ ...(await projectSettings()), ...settings }))),

  nginx: async ({ owned }, use) => {
    base.skip(!hasNginx, 'nginx is missing');
    await use(async (port, httpBlock) => owned(await startNginx(port, httpBlock)));
  },

  redis: async ({ owned }, use) => {
    base.skip(!hasRedis, 'redis-server is missing');
    await use(async (...args) => owned(await startRedis(...args)));
  },

  postgres: async ({ owned }, use) => {
    base.skip(!hasPostgres, 'PostgreSQL is missing');
    await use(owned(await startPostgres()));
  },

  /** Started on first use. Playwright's own `browser` would fail where Chromium is missing, before a test could skip. */
  sharedChromium: [
    async ({ playwright, launchOptions }, use) => {
      let starting;
      await use(() => (starting ??= playwright.chromium.launch(launchOptions)));
      await (await starting)?.close();
    },
    { scope: 'worker' },
  ],

  /** Opens a page with cookies and a cache of its own. A script error or a breach of the security policy fails the test. */
  open: async ({ sharedChromium }, use) => {
    base.skip(!process.env.CHROMIUM_PATH, 'Chromium is missing');
    const browser = await sharedChromium();
    const faults = [];
    await use(async (options = DESKTOP) => {
      const context = await browser.newContext(options);
      context.on('weberror', (error) => faults.push(error.error().stack));
      context.on(
        'console',
        (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
      );
      return context.newPage();
    });
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults).toEqual([]);
  },
});
