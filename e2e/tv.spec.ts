import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { noticePage } from '../lib/platform/pages/notice-page';
import { MESSAGES } from '../lib/shared/i18n/messages';
import { IPHONE } from '../lib/tooling/testing/device';
import { follow, test } from './support/apps';
import { LAN_HOST } from './support/chromium';
import { expect, PHONE } from './support/fixtures';
import {
  authCodeIn,
  button,
  codeIn,
  confirmButton,
  expectAccountOf,
  heading,
  inspect,
  readQrCode,
  recordRequests,
  withCookies,
} from './support/pages';
import { recipeConfig } from './support/recipes';
import { BUSINESS, redeemForRef, report } from './support/scenes';
import { asChromium53, BACK_KEYS, choose, pressKeyCode, TV } from './support/television';

const ACCOUNT_SCENE = 'Manage your account on your phone';

for (const [browser, prepare] of Object.entries({ 'a modern browser': (page) => page, 'Chromium 53': asChromium53 })) {
  test(`on ${browser}, by keys alone: a phone signs the TV in, and the TV a second phone`, async ({
    scanpass,
    open,
  }) => {
    const nick = '<img src=x onerror=alert(1)> $& 梅';
    const owner = await scanpass.device().signUp({ nick });
    const [tv, phone, guest] = [
      await prepare(await open(TV)),
      await withCookies(await open(PHONE), owner),
      await open(PHONE),
    ];
    await tv.goto(`${scanpass.url}/tv`);
    await phone.goto(await readQrCode(tv));
    await expect(phone.getByText('LG TV')).toBeVisible();
    await expect(tv.getByRole('status')).toContainText(nick);
    await confirmButton(phone).click();
    await expect(heading(tv)).toHaveText(nick);

    await choose(tv, ACCOUNT_SCENE);
    await guest.goto(await readQrCode(tv));
    await button(guest, `Continue as ${nick}`).click();
    await expectAccountOf(guest, nick);
    await expect(tv.getByRole('status')).toContainText('Safari · iPhone');
    await expect(button(tv, 'Close')).toBeFocused();
    await choose(tv, 'Not you? Sign it out');
    await expect(tv.getByRole('status')).toContainText('has been signed out');
    await guest.reload();
    await expect(guest).toHaveURL(/\/login/);

    await pressKeyCode(tv, BACK_KEYS.webOs);
    await choose(tv, 'Sign out');
    await choose(tv, 'Sign out');
    expect(await readQrCode(tv)).toContain('/confirm/');
    expect(await owner.devices()).toHaveLength(1);
  });

  test(`on ${browser}, the TV polls when streams are blocked, renews, and leaves when revoked`, async ({
    launch,
    open,
  }) => {
    const server = await launch({ REFRESH_SECONDS: '2' });
    const owner = await server.device().signUp({ nick: 'Mei' });
    const tv = await prepare(await open(TV));
    await tv.route('**/events', () => undefined);
    await tv.goto(`${server.url}/tv`);
    await owner.approve(codeIn(await readQrCode(tv)));
    await expect(heading(tv)).toHaveText('Mei');
    await tv.waitForResponse(
      async (response) => response.url().endsWith('/refresh') && (await response.headerValue('set-cookie')) !== null,
    );
    await owner.delete('/api/sessions');
    expect(await readQrCode(tv)).toContain('/confirm/');
  });
}

test('the page comes with its QR code, and one small ES2015 script with styles that Chromium 53 knows', async ({
  scanpass,
  open,
}) => {
  const still = await open({ ...TV, javaScriptEnabled: false });
  await still.goto(`${scanpass.url}/tv`);
  expect(await readQrCode(still)).toContain(`${scanpass.url}/confirm/`);

  const device = scanpass.device();
  const page = (await device.get('/tv')).body;
  expect(page.match(/<script[^>]*>/g)).toEqual(['<script defer src="/assets/tv.js">']);
  const script = (await device.get('/assets/tv.js')).body;
  expect(parse(script, { ecmaVersion: 2015 }).body.length).toBeGreaterThan(0);
  expect(parse((await device.get('/assets/notice.js')).body, { ecmaVersion: 2015 }).body).not.toEqual([]);
  expect(gzipSync(script).length).toBeLessThan(15_000);
  expect((await device.get('/assets/tv.css')).body).not.toMatch(
    /grid|[{;]gap:|oklch|inset:|:is\(|focus-visible|[^x]clamp\(|#[\da-f]{8}\b|#[\da-f]{4}\b/,
  );
});

test('the stand-in for Chromium 53 does take the newer APIs from the script', async ({ scanpass, open }) => {
  const tv = await asChromium53(await open(TV));
  const probe = 'document.title = [typeof AbortController, typeof Object.entries, typeof [].flat, typeof fetch]';
  await tv.route('**/tv.js', (route) => route.fulfill({ contentType: 'text/javascript', body: probe }));
  await tv.goto(`${scanpass.url}/tv`);
  await expect(tv).toHaveTitle('undefined,undefined,undefined,function');
});

test('every Back key closes a scene, withdraws its code and gives the focus back', async ({ scanpass, open }) => {
  const tv = await withCookies(await open(TV), await scanpass.device().signUp());
  await tv.goto(`${scanpass.url}/tv`);
  await expect(button(tv, 'Pay on your phone')).toHaveCount(0);
  for (const keyCode of Object.values(BACK_KEYS)) {
    await choose(tv, 'Chat with us');
    const code = authCodeIn(await readQrCode(tv));
    const withdrawn = tv.waitForResponse(/\/cancel$/);
    await pressKeyCode(tv, keyCode);
    await expect(tv.getByRole('dialog')).toHaveCount(0);
    await expect(button(tv, 'Chat with us')).toBeFocused();
    await withdrawn;
    expect((await scanpass.device().redeem(code)).status).toBe(410);
  }
});

/** Back as webOS does it. */
const goBack = (tv) => tv.evaluate(() => void setTimeout(() => history.back()));

async function expectBackToLeave(tv) {
  await expect.poll(() => tv.evaluate(() => history.state)).toBeNull();
  await goBack(tv);
  await expect(tv).toHaveURL(/\/healthz$/);
}

test.describe('Back through the history', () => {
  async function arrive(server, open, path, user = undefined) {
    const tv = await asChromium53(await open(TV));
    if (user) await withCookies(tv, user);
    await tv.goto(`${server.url}/healthz`);
    await tv.goto(server.url + path);
    return tv;
  }

  test('closes each sheet, and withdraws the code of a scene', async ({ scanpass, open }) => {
    const tv = await arrive(scanpass, open, '/tv?scene=support', await scanpass.device().signUp());
    const code = authCodeIn(await readQrCode(tv));
    await Promise.all([tv.waitForResponse(/\/cancel$/), goBack(tv)]);
    expect((await scanpass.device().redeem(code)).status).toBe(410);
    for (const name of ['Chat with us', 'Sign out', 'English']) {
      await choose(tv, name);
      await expect(tv.getByRole('dialog')).toBeVisible();
      await goBack(tv);
      await expect(tv.getByRole('dialog')).toHaveCount(0);
      await expect(button(tv, name)).toBeFocused();
    }
    await expectBackToLeave(tv);
  });

  test('finds no entry left by Close, a Back key, Forward or a reload', async ({ scanpass, open }) => {
    const tv = await arrive(scanpass, open, '/tv', await scanpass.device().signUp());
    const closeAndOpenAtOnce = () => {
      for (const action of ['close', 'scene:support']) document.querySelector(`[data-action="${action}"]`).click();
    };
    for (const close of [
      () => choose(tv, 'Close'),
      () => pressKeyCode(tv, BACK_KEYS.tizen),
      () => tv.reload(),
      async () => {
        const first = await readQrCode(tv);
        await tv.evaluate(closeAndOpenAtOnce);
        await readQrCode(tv, first);
        await goBack(tv);
      },
    ]) {
      await choose(tv, 'Chat with us');
      await close();
      await expect(tv.getByRole('dialog')).toHaveCount(0);
    }
    await tv.goForward();
    await expectBackToLeave(tv);
  });

  test('finds no entry left by a change of language, a sign-out or a login', async ({ scanpass, open }) => {
    const owner = await scanpass.device().signUp();
    const tv = await arrive(scanpass, open, '/tv', await scanpass.device().logInBy(owner));
    await choose(tv, 'English');
    await choose(tv, 'Español');
    for (let times = 0; times < 2; times++) await choose(tv, MESSAGES.es.account.signOut);
    const code = codeIn(await readQrCode(tv));
    await choose(tv, 'Español');
    await owner.approve(code);
    await expect(tv.getByText(MESSAGES.es.tv.signedInAs)).toBeVisible();
    await expectBackToLeave(tv);
  });

  test("answers an app's logout as Cancel does, and neither leaves an entry", async ({ scanpass, open }) => {
    const owner = await scanpass.device().signUp();
    for (const cancel of [goBack, (tv) => choose(tv, 'Cancel')]) {
      const tv = await arrive(scanpass, open, '/tv?prompt=logout', owner);
      await cancel(tv);
      await expect(tv).toHaveURL(`${scanpass.url}/tv`);
      await expect(button(tv, ACCOUNT_SCENE)).toBeFocused();
      await expectBackToLeave(tv);
    }
  });
});

test('an arrow and OK lead from /login to the same login on /tv', async ({ apps, open }) => {
  const query = new URLSearchParams({
    return_to: '/healthz?a=b%20c&d',
    callback: '/link',
    client_id: 'shop',
    prompt: 'login',
    kiosk: '1',
  });
  const link = (page) => page.getByRole('link', { name: MESSAGES.en.tv.open });
  const viewport = { width: 960, height: 540 };
  const tooOld = () => delete HTMLScriptElement.prototype.noModule;
  for (const [name, options, search, prepare] of [
    ['console', { viewport }, `?${query}#part`],
    ['as-phone', { userAgent: PHONE.userAgent, viewport }, ''],
    ['too-old', { viewport }, '', tooOld],
  ]) {
    const tv = await open(options);
    if (prepare) await tv.addInitScript(prepare);
    await tv.goto(`${apps.url}/login${search}`);
    await expect(tv.getByText(MESSAGES.en.common.tooOld)).toBeVisible({ visible: Boolean(prepare) });
    await expect(link(tv)).toBeInViewport({ ratio: 1 });
    await link(tv).click({ trial: true });
    await tv.keyboard.press('ArrowRight');
    if (!prepare) await inspect(tv, `login-tv-link-${name}`);
    await tv.keyboard.press('Enter');
    await expect(tv).toHaveURL(`${apps.url}/tv${search}`);
  }

  const phone = await open(PHONE);
  await phone.goto(`${apps.url}/login`);
  await inspect(phone, 'login-tv-link-phone');
  await expect(link(phone)).toBeHidden();
  await phone.setViewportSize({ width: 568, height: 320 });
  await phone.getByLabel('Username').press('ArrowLeft');
  await expect(phone.getByLabel('Username')).toBeFocused();
  await inspect(phone, 'login-tv-link-phone-sideways');
});

test('a checkout link logs the TV in, asks about the phone, and lands it on the order @quick', async ({
  scanpass,
  open,
}) => {
  const owner = await scanpass.device().signUp({ nick: 'Mei' });
  const [tv, phone] = [await open(TV), await open(PHONE)];
  await phone.route('https://shop.example/**', (route) => route.fulfill({ body: 'The shop' }));
  await tv.goto(`${scanpass.url}/tv?scene=checkout&order=42`);
  const loginUrl = await readQrCode(tv);
  await owner.approve(codeIn(loginUrl));

  await phone.goto(await readQrCode(tv, loginUrl));
  await expect(phone.getByRole('main')).toContainText(/Pay on your phone.*LG TV.*shop\.example\/checkout\//);
  await button(phone, 'Continue as Mei').click();
  await expect(heading(phone)).toHaveText('Now allow it on the screen');
  await expect(button(tv, 'No')).toBeFocused();
  await choose(tv, 'Yes, allow it');
  await expect(phone).toHaveURL('https://shop.example/checkout/?from=tv%20app&order=42#pay');
});

test('the language switches by keys, and return_to is checked and followed', async ({ scanpass, open }) => {
  const tv = await open(TV);
  await tv.goto(`${scanpass.url}/tv?return_to=//other.example`);
  await expect(heading(tv)).toHaveText('This link is not allowed');
  await tv.goto(`${scanpass.url}/tv?return_to=/account`);
  const creations = recordRequests(tv, /^POST \/api\/qr$/);
  await choose(tv, 'English');
  await choose(tv, '简体中文');
  await expect(heading(tv)).toHaveText('扫码登录');
  await (await scanpass.device().signUp({ nick: 'Mei' })).approve(codeIn(await readQrCode(tv)));
  await expect(tv).toHaveURL(`${scanpass.url}/tv`);
  await expect(heading(tv)).toHaveText('Mei');
  expect(creations).toEqual([]);
});

test('a television gets the TV page wherever it enters, signed in or not', async ({ scanpass }) => {
  const owner = await scanpass.device().signUp();
  const { key } = await scanpass.device().newCode();
  const headers = { 'user-agent': TV.userAgent };
  const paths = ['/', '/login', '/signup', '/signout', '/account', '/scene/support', '/link', `/confirm/${key}`];
  for (const tv of [scanpass.device(headers), await scanpass.device(headers).logInBy(owner)]) {
    for (const path of [...paths, '/signin?return_to=/link', '/login?return_to=/account']) {
      const { pathname, search } = await follow(tv, path);
      expect((await tv.get(pathname + search)).body, path).toContain('/assets/tv.js');
    }
  }
});

test('prompt=login shows a signed-in TV a code, and keeps the app and the return path', async ({ apps, open }) => {
  const [first, second] = [await apps.device().signUp(), await apps.device().signUp({ nick: 'Mei' })];
  const tv = await withCookies(await open(TV), first, `http://${LAN_HOST}`);
  const base = `http://${LAN_HOST}:${apps.port}`;
  const return_to = '/healthz?to=http://127.0.0.1:1/a%20b+c&d=%26';
  await tv.goto(
    `${base}/login?${new URLSearchParams({ client_id: 'shop', return_to, callback: '/link', prompt: 'login' })}`,
  );
  const code = codeIn(await readQrCode(tv));
  expect((await first.scan(code)).body.app).toBeTruthy();
  expect((await first.confirm(code)).body.redirect).toBe('/link');
  await expect(tv).toHaveURL(base + return_to);

  await tv.goto(`${base}/login?prompt=login`);
  await second.approve(codeIn(await readQrCode(tv)));
  await expect(heading(tv)).toHaveText('Mei');
});

test("an app's logout asks on the TV page, and goes back after either answer", async ({ apps, open }) => {
  const owner = await apps.device().signUp();
  const tv = await withCookies(await open(TV), await apps.device().logInBy(owner));
  const [back] = recipeConfig('apps.yaml').apps[0].post_logout_redirect_uris;
  const post_logout_redirect_uri = back.replace('${SHOP_URL}', apps.environment.SHOP_URL);
  for (const [answer, devices] of [
    ['Cancel', 2],
    ['Sign out', 1],
  ]) {
    await tv.goto(
      `${apps.url}/oauth/logout?${new URLSearchParams({ client_id: 'shop', post_logout_redirect_uri, state: 'a b' })}`,
    );
    await expect(button(tv, 'Cancel')).toBeFocused();
    await choose(tv, answer);
    await expect(tv).toHaveURL(`${post_logout_redirect_uri}?state=a+b`);
    expect(await owner.devices()).toHaveLength(devices);
  }
});

test("a notice's links are chosen by keys, and read from across the room", async ({ scanpass, open }) => {
  const links = [
    { href: '/healthz', label: 'Continue as Mei' },
    { href: '/readyz', label: 'Use another account' },
  ];
  const notice = noticePage({
    locale: 'en',
    look: { name: 'person' },
    title: 'Choose an account',
    text: 'For the shop',
    links,
  });
  const show = async (name, options) => {
    const page = await open(options);
    await page.route('**/notice', (route) => route.fulfill(notice));
    await page.goto(`${scanpass.url}/notice`);
    await inspect(page, `notice-${name}`);
    return page;
  };
  await show('phone', PHONE);
  const tv = await show('tv', { ...TV, viewport: { width: 1920, height: 1080 } });
  await expect(tv.getByRole('link').first()).toBeFocused();
  await expect(tv.getByRole('link').first()).toHaveCSS('font-size', '29.7px');
  await tv.keyboard.press('ArrowDown');
  await tv.keyboard.press('Enter');
  await expect(tv).toHaveURL(/\/readyz$/);
});

/** What is too small, or outside the safe area. */
function illegibleOn(tv) {
  return tv.evaluate(() =>
    [...document.querySelectorAll('h1, h2, p, li, button, img, header')].flatMap((element) => {
      const { left, top, right, bottom, width } = element.getBoundingClientRect();
      const cropped =
        left < innerWidth * 0.05 ||
        top < innerHeight * 0.05 ||
        right > innerWidth * 0.95 ||
        bottom > innerHeight * 0.95;
      const tiny = parseFloat(getComputedStyle(element).fontSize) < innerHeight / 45;
      return width > 0 && (cropped || tiny) ? [element.outerHTML] : [];
    }),
  );
}

for (const [height, locale] of [
  [720, 'en'],
  [1080, 'zh-CN'],
  [2160, 'en'],
]) {
  test(`at ${height}p in ${locale}, every state is legible and inside the safe area`, async ({ scanpass, open }) => {
    const text = MESSAGES[locale];
    const tv = await open({ ...TV, locale, viewport: { width: (height * 16) / 9, height } });
    const shows = async (name, message) => {
      await expect(tv.getByText(message, { exact: true })).toBeVisible();
      await inspect(tv, `tv-${height}-${locale}-${name}`);
      expect(await illegibleOn(tv), name).toEqual([]);
    };
    const owner = await scanpass.device({ 'x-forwarded-for': '203.0.113.5' }).signUp({ nick: 'Mei' });
    const phone = scanpass.device({ 'user-agent': IPHONE });

    await tv.goto(`${scanpass.url}/tv`);
    await shows('waiting', text.login.waiting);
    const code = codeIn(await readQrCode(tv));
    await owner.scan(code);
    await shows('digits', text.login.scannedWithNumber);
    await owner.cancel(code);
    await shows('cancelled', text.login.cancelled);

    await withCookies(tv, await scanpass.device(owner.headers).logInBy(owner));
    await tv.reload();
    await shows('home', text.tv.signedInAs);
    await choose(tv, text.account.signOut);
    await shows('sign-out', text.tv.signOutText);
    await pressKeyCode(tv, BACK_KEYS.tizen);
    await choose(tv, text.scene.accountTitle);
    await shows('scene', text.scene.waiting);
    await phone.redeem(authCodeIn(await readQrCode(tv)));
    await shows('redeemed', text.scene.redeemed);
    await tv.goto(`${scanpass.url}/tv?scene=checkout`);
    await phone.redeem(authCodeIn(await readQrCode(tv)));
    await shows('requested', text.scene.requested);
  });
}

test('the longest name, menu and result fit', async ({ launch, open }) => {
  const long = 'Pay for this film '.repeat(3).trim();
  const titles = ['Chat with us', 'Rate this film', 'Sign out Samsung Internet on Android, which is not mine'];
  const others = [...titles, titles[2]].map((title, index) => [`s${index}`, { title, callback: '/healthz' }]);
  const scenes = {
    pay: { ...BUSINESS.scenes.pay, title: long, text: long + long, menu: false },
    ...Object.fromEntries(others),
  };
  const server = await launch({ config: { ...BUSINESS, scenes } });
  const tv = await withCookies(await open(TV), await server.device().signUp({ nick: 'W'.repeat(63) }));
  const isCut = (selector) => tv.locator(selector).evaluate((box) => box.scrollHeight > box.clientHeight + 1);
  await tv.goto(`${server.url}/tv`);
  await inspect(tv, 'tv-long-home');
  expect.soft([await illegibleOn(tv), await isCut('main'), await isCut('.menu')]).toEqual([[], false, false]);

  await tv.goto(`${server.url}/tv?scene=pay`);
  const ref = await redeemForRef(server, await readQrCode(tv));
  // A dash is as wide as a Chinese character, also where no font has those.
  for (const letter of ['A', '—']) {
    await report(server, { ref, outcome: 'failed', message: letter.repeat(200) });
    await expect(tv.locator('#scene')).toContainText(letter.repeat(200));
    await inspect(tv, `tv-long-result-${letter}`);
    expect.soft([await illegibleOn(tv), await isCut('#scene .instruction')]).toEqual([[], false]);
  }
});
