// Browsers that block, change or starve a page.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { MESSAGES } from '../lib/shared/i18n/messages';
import { removeFolder, tempFolder } from '../lib/tooling/testing/processes';
import { test } from './support/apps';
import { LAN_HOST, WHOLE_BROWSER } from './support/chromium';
import { DESKTOP, expect, PHONE } from './support/fixtures';
import {
  button,
  codeIn,
  expectAccountOf,
  inspect,
  readQrCode,
  recordRequests,
  setVisibility,
  withCookies,
} from './support/pages';
import { ROOT } from './support/scanpass';
import { TV } from './support/television';

const { common } = MESSAGES.en;

/** Every page that opens a session gives the cause, offers nothing to press, and leaves no session. */
async function expectEveryWayInToSay(page, server, baseUrl, cause) {
  const owner = await server.device().signUp();
  const { auth_code } = (await owner.post('/api/reverse', {})).body;
  const { key } = await server.device().newCode();
  const paths = ['/login', '/signin', '/signin?error=failed', '/signup', '/account', '/embed/transfer'];
  for (const path of [...paths, `/confirm/${key}`, `/reverse/${auth_code}`, '/tv']) {
    const answer = await page.goto(baseUrl + path);
    await expect(page.getByText(cause), path).toBeVisible();
    await expect(page.locator('main').locator('input, button, .qr'), path).toHaveCount(0);
    if (path === '/signin') await inspect(page, `no-cookie-${cause.length}`);
    if (path === '/tv') await owner.approve({ key: /\/confirm\/([\w-]+)/.exec(await answer.text())[1] });
  }
  await inspect(page, `no-cookie-tv-${cause.length}`);
  expect(await owner.devices()).toHaveLength(1);
}

test('with cookies blocked every sign-in page says so, and the widget still signs in', async ({
  apps,
  site,
  playwright,
  launchOptions,
  owned,
}) => {
  test.skip(!process.env.CHROMIUM_PATH, 'Chromium is missing');
  const profile = tempFolder();
  mkdirSync(`${profile}/Default`);
  const blocked = { profile: { default_content_setting_values: { cookies: 2 } } };
  writeFileSync(`${profile}/Default/Preferences`, JSON.stringify(blocked));
  const context = await playwright.chromium.launchPersistentContext(profile, {
    ...launchOptions,
    ...WHOLE_BROWSER,
    ...DESKTOP,
  });
  owned({ dispose: () => context.close().then(() => removeFolder(profile)) });
  const page = await context.newPage();
  await expectEveryWayInToSay(page, apps, apps.url, common.needsCookies);

  site.page = `<div id="login"></div><script src="${apps.url}/widget.js"></script>
    <script>Scanpass.init({ clientId: 'shop', onLogin: () => (document.title = 'Signed in') }).showLogin('#login')</script>`;
  await page.goto(site.url);
  const qrUrl = await readQrCode(page);
  const popup = page.waitForEvent('popup');
  await button(page.frameLocator('iframe'), 'Use a password instead').click();
  await expect((await popup).getByText(common.needsCookies)).toBeVisible();
  await (await apps.device().signUp()).approve(codeIn(qrUrl));
  await expect(page).toHaveTitle('Signed in');
});

test('an https service that is opened by plain http says so, and links to itself', async ({ launch, open }) => {
  const PUBLIC_URL = 'https://localhost:8443';
  const [server, page] = [await launch({ PUBLIC_URL, NUMBER_MATCH: 'never' }), await open()];
  const plainUrl = `http://${LAN_HOST}:${server.port}`;
  await expectEveryWayInToSay(page, server, plainUrl, common.needsHttps.replace('{address}', PUBLIC_URL));
  await page.goto(`${plainUrl}/signin?return_to=/link`);
  await expect(page.getByRole('link', { name: common.openSecure })).toHaveAttribute(
    'href',
    `${PUBLIC_URL}/signin?return_to=/link`,
  );
});

test('a page whose script cannot run says why, and spends nothing', async ({ scanpass, open }) => {
  const [owner, screen] = [await scanpass.device().signUp(), scanpass.device()];
  const code = await screen.newCode();
  const visit = async (options, url, prepare) => {
    const page = await withCookies(await open(options), owner);
    await prepare?.(page);
    await page.goto(url);
    return page;
  };
  const noScripts = (page) => page.route('**/*.js', (route) => route.abort());
  const tooOld = (page) => noScripts(page).then(() => page.addInitScript(() => delete Promise.prototype.finally));
  // As Cloudflare's Rocket Loader does, whose copies of the scripts then lack their nonce.
  const rewritten = (page) =>
    page.route('**/link', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: (await response.text()).replaceAll('<script', '<script type="later"') });
    });
  const off = { javaScriptEnabled: false };
  const cases = [
    [await visit(PHONE, `${scanpass.url}/link`, noScripts), common.notStarted],
    [await visit(TV, scanpass.url, noScripts), common.notStarted],
    [await visit(PHONE, `${scanpass.url}/link`, tooOld), common.tooOld],
    [await visit({ ...PHONE, ...off }, `${scanpass.url}/link`), common.needsScript],
    [await visit({ ...TV, ...off }, scanpass.url), common.needsScript],
    [await visit(PHONE, `${scanpass.url}/link`, rewritten), common.scriptsChanged],
  ];
  for (const [index, [page, message]] of cases.entries()) {
    await expect(page.locator('[role=alert]').locator('visible=true').last()).toHaveText(message, {
      useInnerText: true,
    });
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/no-script-${index}.png` });
  }
  expect((await screen.status(code)).body.state).toBe('waiting');
});

test('the QR code decodes under Dark Reader, and under forced dark mode', async ({ scanpass, open }) => {
  const darkReader = readFileSync(`${ROOT}node_modules/darkreader/darkreader.js`, 'utf8');
  // An extension is not bound by the page's policy.
  const page = await open({ ...DESKTOP, bypassCSP: true });
  const forced = await open();
  await (await forced.context().newCDPSession(forced)).send('Emulation.setAutoDarkModeOverride', { enabled: true });
  for (const path of ['/login', '/tv']) {
    await page.goto(scanpass.url + path);
    const qrUrl = await readQrCode(page);
    await page.addScriptTag({ content: `${darkReader}; DarkReader.enable({})` });
    await expect(page.locator('.darkreader--sync').first()).toBeAttached();
    await expect(page.locator('.darkreader--fallback')).toBeEmpty();
    expect(await readQrCode(page)).toBe(qrUrl);
    await forced.goto(scanpass.url + path);
    expect(await readQrCode(forced)).toContain('/confirm/');
  }
});

test('where a policy forbids data: images, the QR code is drawn inline', async ({ scanpass, open }) => {
  const page = await open();
  page.context().removeAllListeners('console');
  await page.route('**/login', async (route) =>
    route.fulfill({
      response: await route.fetch(),
      headers: { 'content-type': 'text/html', 'content-security-policy': "img-src 'self'" },
    }),
  );
  await page.goto(`${scanpass.url}/login`);
  expect(await readQrCode(page)).toContain('/confirm/');
  await expect(page.locator('svg.qr')).toBeVisible();
});

test('hidden tabs hold no connection: a seventh loads, and a hidden login or scene still completes', async ({
  launch,
  open,
}) => {
  const server = await launch({ RATE_LIMITS: 'off' });
  const owner = await server.device().signUp({ nick: 'Mei' });
  const context = (await withCookies(await open(), await server.device().signUp())).context();
  const tabs = [];
  for (const path of [...Array(6).fill('/login?prompt=login'), ...Array(6).fill('/scene/account')]) {
    const page = await context.newPage();
    const streams = recordRequests(page, /\/events$/);
    await page.goto(server.url + path);
    await expect.poll(() => streams.length).toBe(1);
    const key = streams[0].url().split('/').at(-2);
    tabs.push({ page, code: { key, auth_code: key } });
    await setVisibility(page, 'hidden');
  }
  await server.device().redeem(tabs[6].code);
  await expect(tabs[6].page.getByRole('status')).toContainText('now signed in');
  await owner.approve(tabs[0].code);
  await expectAccountOf(tabs[0].page, 'Mei');
});
