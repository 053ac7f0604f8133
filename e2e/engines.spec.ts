// The journeys on real old Chromium builds, and on WebKit.

import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { filesIn } from '../lib/tooling/tasks/files';
import { becomeSafari12, test } from './support/engines/fixtures';
import { launchExample } from './support/example';
import { DESKTOP, expect, PHONE } from './support/fixtures';
import { authCodeIn, codeIn } from './support/pages';
import { ROOT } from './support/scanpass';
import { BUSINESS, redeemForRef, report } from './support/scenes';
import { BACK_KEYS, TV } from './support/television';

// WebKit may need several starts.
test.describe.configure({ timeout: 150_000 });

const OLD_PHONE = { ...PHONE, prepare: becomeSafari12 };
const ACCOUNT_SCENE = 'Manage your account on your phone';
const FAR_AWAY = { 'x-forwarded-for': '203.0.113.5' };
const newUsername = () => `user${Math.random().toString().slice(2, 12)}`;

const expectWithdrawn = (server, qrUrl) =>
  expect
    .poll(async () => /<h1[^>]*>([^<]*)/.exec((await server.device().get(qrUrl)).body)[1])
    .toBe('The screen cancelled this code');

async function signedInTv(scanpass, chromium, version = 64) {
  const [owner, tv] = [await scanpass.device().signUp({ nick: 'Mei' }), await chromium(version, TV)];
  await tv.goto(scanpass.url);
  await owner.approve(codeIn(await tv.readQrCode()));
  await tv.shows('Signed in as');
  return tv;
}

test('Chromium 64 on both sides: scan, confirm, signed in, then a scene back to the phone', async ({
  scanpass,
  chromium,
}) => {
  const [tv, phone, name] = [await chromium(64, TV), await chromium(64, OLD_PHONE), newUsername()];
  expect(await tv.evaluate(() => [typeof globalThis, typeof AbortController])).toEqual(['undefined', 'undefined']);
  await tv.goto(scanpass.url);
  await phone.goto(await tv.readQrCode());
  await tv.inspect('64-tv-login', 'Scan to log in');
  await phone.inspect('64-signin', 'then approve the login');
  await phone.tap('Create an account');
  await phone.inspect('64-signup', 'No email needed');
  await phone.signIn(name, 'Create account');
  await phone.inspect('64-approval', 'LG TV');
  await tv.shows(name);
  await phone.tap('Confirm and stay signed in');
  await phone.inspect('64-confirmed', 'The screen is signed in');
  await tv.inspect('64-tv-home', 'Signed in as');

  await phone.tap('Go to my account');
  await phone.inspect('64-account', 'This device');
  await phone.tap('Sign out');
  await phone.inspect('64-login', 'Show a QR code instead');
  await tv.choose(ACCOUNT_SCENE);
  await phone.goto(await tv.readQrCode());
  await tv.inspect('64-tv-scene', 'Scan with your own phone');
  await phone.inspect('64-reverse', 'Leads to');
  await phone.tap(`Continue as ${name}`);
  await phone.inspect('64-account-limited', 'By QR code, shown on LG TV');
  await tv.choose('Not you? Sign it out');
  await tv.shows('That phone has been signed out');
  await phone.goto(`${scanpass.url}/account`);
  await phone.shows('Show a QR code instead');

  await tv.press(BACK_KEYS.webOs);
  await tv.choose('Sign out');
  await tv.shows('Sign out of this TV?');
  await tv.choose('Sign out');
  expect(await tv.readQrCode()).toContain('/confirm/');
});

test('Chromium 64: a scene refuses a phone, gets a new code and allows the next', async ({ scanpass, chromium }) => {
  const [tv, phone] = [await signedInTv(scanpass, chromium), await chromium(64, OLD_PHONE)];
  await tv.goto(`${scanpass.url}/scene/checkout?order=42`);
  await phone.goto(await tv.readQrCode());
  await phone.tap('Continue as Mei');
  await phone.inspect('64-reverse-waiting', 'Now allow it on the screen');
  await tv.inspect('64-tv-requested', 'Is this your phone?');
  await tv.choose('No');
  await phone.inspect('64-reverse-cancelled', 'The screen cancelled this code');

  await tv.choose('Get a new code');
  const [code, other] = [authCodeIn(await tv.readQrCode()), scanpass.device()];
  await other.redeem(code);
  await tv.choose('Yes, allow it');
  await tv.shows('Allowed.');
  expect((await other.redeem(code)).body.redirect).toContain('order=42');
});

for (const version of [64, 92]) {
  test(`Chromium ${version}: Close, every kind of Back and leaving the page each withdraw a scene's code`, async ({
    scanpass,
    chromium,
  }) => {
    const tv = await signedInTv(scanpass, chromium, version);
    const backKeys = Object.values(BACK_KEYS).map((key) => () => tv.press(key));
    const goBack = () => tv.evaluate(() => history.back());
    for (const leave of [() => tv.choose('Close'), ...backKeys, goBack, () => tv.goto(`${scanpass.url}/tv`)]) {
      await tv.choose('Chat with us');
      const qrUrl = await tv.readQrCode();
      await leave();
      await expectWithdrawn(scanpass, qrUrl);
    }
  });

  test(`Chromium ${version}: a remote gets from /login to /tv, where Back through the history closes a sheet`, async ({
    scanpass,
    chromium,
  }) => {
    const [owner, tv] = [await scanpass.device().signUp(), await chromium(version, DESKTOP)];
    const goBack = () => tv.evaluate(() => history.back());
    await tv.goto(`${scanpass.url}/login?prompt=login`);
    await tv.choose('On a TV? Open the TV page');
    await tv.shows('Arrows move');
    await owner.approve(codeIn(await tv.readQrCode()));
    await tv.choose('Sign out');
    await tv.shows('Sign out of this TV?');
    await goBack();
    await expect.poll(() => tv.evaluate(() => document.body.innerText)).not.toContain('Sign out of this TV?');
    await tv.choose('English');
    await tv.choose('Español');
    await tv.shows('Cerrar sesión');
    await goBack();
    await expect(async () => expect(await tv.evaluate(() => location.pathname)).toBe('/login')).toPass();
  });

  test(`Chromium ${version}: a phone signs in, types a short code, cancels, and lets a desktop in`, async ({
    scanpass,
    chromium,
  }) => {
    const [desktop, phone, username] = [
      await chromium(version, DESKTOP),
      await chromium(version, OLD_PHONE),
      newUsername(),
    ];
    await scanpass.device().signUp({ username, nick: 'Mei' });
    await desktop.goto(`${scanpass.url}/login`);
    const first = await desktop.readQrCode();
    await desktop.inspect(`${version}-desktop-login`, 'Expires in');

    await phone.goto(`${scanpass.url}/link`);
    await phone.signIn(username);
    await phone.inspect(`${version}-link`, 'Type the short code');
    await phone.fill('Short code', await desktop.evaluate(() => document.querySelector('.short-code').textContent));
    await phone.tap('Continue');
    await desktop.inspect(`${version}-desktop-scanned`, 'Now confirm on your phone');
    await phone.tap('Cancel');
    await phone.inspect(`${version}-cancelled`, 'Login cancelled');

    const [far, screen] = [await scanpass.device(FAR_AWAY).newCode(), scanpass.device()];
    await phone.goto(far.qr_url);
    await phone.inspect(`${version}-digits`, 'A network that is new to you');
    await phone.fill('Two digits shown on the screen', (await screen.status(far)).body.number);
    await phone.tap('Confirm and stay signed in');
    await phone.shows('Waiting for the screen');

    await desktop.tap('Get a new code');
    await phone.goto(await desktop.readQrCode(first));
    await phone.tap('Confirm and stay signed in');
    await desktop.inspect(`${version}-desktop-account`, 'By QR code');
    await desktop.goto(`${scanpass.url}/scene/support?layout=panel`);
    expect(await desktop.readQrCode()).toContain('/reverse/');
    await desktop.inspect(`${version}-desktop-scene`, 'Chat with us');
    await phone.evaluate(() => {
      const picker = document.querySelector('select');
      picker.value = 'zh-CN';
      picker.dispatchEvent(new Event('change', { bubbles: true }));
    });
    await phone.inspect(`${version}-chinese`, '前往我的账号');
  });
}

// Otherwise only a function that happens to run often meets the optimiser, and its faults come and go.
test('Chromium 64: a phone confirms with every function optimised', async ({ scanpass, chromium }) => {
  const [phone, username] = [await chromium(64, { ...OLD_PHONE, optimiseAll: true }), newUsername()];
  await scanpass.device().signUp({ username });
  await phone.goto((await scanpass.device().newCode()).qr_url);
  await phone.signIn(username);
  await phone.tap('Confirm and stay signed in');
  await phone.shows('Waiting for the screen');
});

test('Chromium 64: the shop signs in by the widget, and its TV page hands a checkout to the phone', async ({
  launch,
  chromium,
}) => {
  const example = await launchExample(launch);
  const [owner, tv, phone] = [
    await example.device().signUp({ nick: 'Mei' }),
    await chromium(64, TV),
    await chromium(64, OLD_PHONE),
  ];
  await tv.goto(example.shopUrl);
  await owner.approve(codeIn(await tv.readQrCode()));
  await tv.shows('Welcome, Mei.');

  await tv.goto(`${example.shopUrl}/tv`);
  await tv.shows('Signed in as Mei');
  await tv.choose('Buy it now');
  const abandoned = await tv.readQrCode();
  await tv.press(BACK_KEYS.tizen);
  await expectWithdrawn(example, abandoned);

  await tv.choose('Buy it now');
  await phone.goto(await tv.readQrCode(abandoned));
  await tv.inspect('64-shop-checkout', 'The red lantern');
  await phone.tap('Continue as Mei');
  await tv.frame.choose('Yes, allow it');
  await phone.shows('One red lantern, for Mei.');
  await phone.tap('Pay');
  await tv.frame.shows('Paid. Thank you!');
});

test("Chromium 64: the TV page shows a scene's result, and a public scene with nobody signed in", async ({
  launch,
  chromium,
}) => {
  const server = await launch({ config: BUSINESS });
  const tv = await signedInTv(server, chromium);
  await tv.goto(`${server.url}/tv?scene=pay`);
  const ref = await redeemForRef(server, await tv.readQrCode());
  await tv.shows('The result will show here');
  await report(server, { ref, outcome: 'done', message: 'Paid <b>in full</b>' });
  await tv.inspect('64-tv-paid', 'Paid <b>in full</b>');

  const lobby = await chromium(64, TV);
  await lobby.goto(`${server.url}/tv?scene=offer&kiosk=1`);
  expect(await lobby.readQrCode()).toBe(`${server.url}/go/offer`);
  await lobby.inspect('64-tv-public', 'Claim your free month');
});

test("Chromium 64: the widget's popup signs in by password", async ({ apps, site, chromium }) => {
  const [page, username] = [await chromium(64), newUsername()];
  await apps.device().signUp({ username });
  site.page = `<script src="${apps.url}/widget.js"></script>
    <script>Scanpass.init({ clientId: 'shop', onLogin: () => document.body.append('Signed in') }).showLogin()</script>`;
  await page.goto(site.url);
  await page.readQrCode();
  await page.frame.choose('Use a password instead');
  await (await page.popup()).signIn(username);
  await page.shows('Signed in');
});

test('WebKit on both sides: scan, confirm, signed in, then a scene back to the phone', async ({ scanpass, webKit }) => {
  const [screen, phone, name] = [await webKit(), await webKit(), newUsername()];
  await screen.goto(`${scanpass.url}/login`);
  await phone.goto(await screen.readQrCode());
  await phone.tap('Create an account');
  await phone.shows('No email needed');
  await phone.signIn(name, 'Create account');
  await phone.tap('Confirm and stay signed in');
  await screen.shows('By QR code');

  await phone.tap('Go to my account');
  await phone.shows('This device');
  await phone.tap('Sign out');
  await phone.shows('Scan to log in');
  await screen.goto(`${scanpass.url}/scene/account`);
  const abandoned = await screen.readQrCode();
  await screen.goto(`${scanpass.url}/scene/account?again`);
  await expectWithdrawn(scanpass, abandoned);
  // Once more, by the way that an older Safari takes.
  const abandonedLater = await screen.readQrCode();
  await screen.evaluate(() => delete Intl.supportedValuesOf);
  await screen.goto(`${scanpass.url}/scene/account`);
  await expectWithdrawn(scanpass, abandonedLater);
  await phone.goto(await screen.readQrCode());
  await phone.tap(`Continue as ${name}`);
  await phone.shows('By QR code, shown on');
  await screen.shows('This phone is now signed in');
});

test('WebKit: the widget signs in across sites', async ({ launch, webKit }) => {
  const example = await launchExample(launch);
  const [owner, page] = [await example.device().signUp({ nick: 'Mei' }), await webKit()];
  await page.goto(example.shopUrl);
  await owner.approve(codeIn(await page.frame.readQrCode()));
  await page.shows('Welcome, Mei.');
});

test("the React pages' scripts and styles hold nothing that Safari 12 cannot read", () => {
  const folder = `${ROOT}.next/static/chunks/`;
  const read = (ending) =>
    readdirSync(folder).flatMap((name) => (name.endsWith(ending) ? readFileSync(folder + name, 'utf8') : []));
  expect(Math.min(read('.js').length, read('.css').length)).toBeGreaterThan(0);
  // Of ES2018, it lacks only lookbehind.
  const onToken = ({ value }) => value?.pattern && expect(value.pattern).not.toMatch(/\(\?<[=!]/);
  for (const script of read('.js')) parse(script, { ecmaVersion: 2018, onToken });
  for (const styles of [...read('.css'), readFileSync(`${ROOT}public/assets/pages.css`, 'utf8')])
    expect(styles).not.toMatch(/[{;](gap|inset|\w+-(inline|block)[\w-]*):|:(is|where|has)\(/);
});

test('no script compares `typeof` with "bigint", which crashes the optimiser of Chromium 64', () => {
  const scripts = ['.next/static/chunks', 'public'].flatMap((folder) => filesIn(ROOT + folder));
  const comparisons = [];
  const note = (_key, node) => {
    const sides = node?.type === 'BinaryExpression' ? [node.left, node.right] : [];
    if (sides.some(({ operator }) => operator === 'typeof'))
      comparisons.push(...sides.map((side) => side.value ?? side.quasis?.[0].value.cooked));
    return node;
  };
  for (const path of scripts.filter((name) => name.endsWith('.js')))
    JSON.stringify(parse(readFileSync(path, 'utf8'), { ecmaVersion: 2018 }), note);
  expect(comparisons).toContain('function');
  expect(comparisons.filter((type) => type === 'bigint')).toEqual([]);
});
