import { Authenticator } from '../lib/tooling/testing/authenticator';
import { bearer } from '../lib/tooling/testing/device';
import { expect, PHONE, test } from './support/fixtures';
import {
  authCodeIn,
  button,
  codeIn,
  confirmButton,
  expectAccountOf,
  heading,
  inspect,
  readQrCode,
  setVisibility,
  withCookies,
} from './support/pages';
import { launchOnLocalhost } from './support/passkeys';
import { TV } from './support/television';

const ADMIN_TOKEN = 'a-token-for-the-operator';

test('a screen that reloads, takes a new code or closes tells the phone, and one in the background does not', async ({
  scanpass,
  open,
}) => {
  const [screen, phone] = [
    await open(),
    await withCookies(await open(PHONE), await scanpass.device().signUp({ nick: 'Mei' })),
  ];
  await screen.goto(`${scanpass.url}/login`);
  let qrUrl;
  const scan = async (page) => {
    await phone.goto((qrUrl = await readQrCode(page, qrUrl)));
    await expect(page.getByRole('status')).toContainText('Mei');
  };
  for (const leave of [
    () => screen.reload(),
    () => button(screen, 'Not you? Get a new code').click(),
    () => screen.close({ runBeforeUnload: true }),
  ]) {
    await scan(screen);
    await leave();
    await expect(heading(phone)).toHaveText('The screen has left this code');
  }
  const hidden = await open();
  await hidden.goto(`${scanpass.url}/login`);
  await scan(hidden);
  await setVisibility(hidden, 'hidden');
  await confirmButton(phone).click();
  await expect(heading(phone)).toHaveText('The screen is signed in');
});

test('the TV keeps "Not you?" after an OK, a reload and a restart, and says what it took back', async ({
  launch,
  open,
}) => {
  const server = await launch();
  const tv = await withCookies(await open(TV), await server.device().logInBy(await server.device().signUp()));
  const stranger = server.device({ 'user-agent': PHONE.userAgent });
  await tv.goto(`${server.url}/tv?scene=account`);
  await stranger.redeem(authCodeIn(await readQrCode(tv)));
  await stranger.ok('PATCH', '/api/account', { nick: 'Not Mei' });
  await expect(button(tv, 'Not you? Sign it out')).toBeVisible();
  await tv.keyboard.press('Enter');
  const undo = button(tv, 'Not you? Sign out Safari · iPhone (127.0.0.1)');
  await expect(undo).toBeVisible();
  await server.stop();
  await server.start();
  await tv.goto(`${server.url}/tv`);
  await inspect(tv, 'tv-undo');
  for (const key of ['ArrowDown', 'Enter']) await tv.keyboard.press(key);
  await expect(tv.getByText('That phone has been signed out. It changed your name or picture.')).toBeVisible();
  await expect(undo).toHaveCount(0);
  await inspect(tv, 'tv-undone');
  expect(await stranger.isSignedIn()).toBe(false);
});

test('the device list undoes a pairing, and signing a phone out offers to remove its passkey', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const owner = await server.device().signUp();
  const page = await withCookies(await open(PHONE), owner, server.origin);
  const passkeys = async () => (await owner.ok('GET', '/api/passkeys')).passkeys.length;
  const pair = async () => {
    const phone = await server.device({ 'user-agent': PHONE.userAgent }).pairWith(owner);
    await new Authenticator(server.origin).addTo(phone);
    await page.goto(`${server.origin}/account`);
    return phone;
  };
  const first = await pair();
  await button(page, /^Undo the pairing of Safari/).click();
  await expect(
    page.getByText('Safari · iPhone is signed out. Passkeys that it had added, now removed: 1.'),
  ).toBeVisible();
  await inspect(page, 'devices-undone');
  expect([await first.isSignedIn(), await passkeys()]).toEqual([false, 0]);

  const second = await pair();
  await button(page, 'Sign out Safari · iPhone').click();
  await inspect(page, 'devices-passkey');
  await button(page, 'Sign out and remove the passkey').click();
  await expect.poll(async () => [await second.isSignedIn(), await passkeys()]).toEqual([false, 0]);
});

test('a phone that reloads while the TV decides goes on waiting, and another is told that it came second', async ({
  scanpass,
  open,
}) => {
  const tv = await scanpass.device().signUp({ nick: 'Mei' });
  const [code, phone, other] = [await tv.offer({ confirm: true }), await open(PHONE), await open(PHONE)];
  await phone.goto(code.qr_url);
  await button(phone, 'Continue as Mei').click();
  await expect(heading(phone)).toHaveText('Now allow it on the screen');
  await phone.reload();
  await other.goto(code.qr_url);
  await expect(heading(other)).toHaveText('Another phone asked first');
  await tv.answer(code, 'approve');
  await expectAccountOf(phone, 'Mei');
});

test('a kiosk is one again after its user has signed out', async ({ scanpass, open }) => {
  const screen = await open();
  await screen.goto(`${scanpass.url}/login?kiosk=1`);
  await (await scanpass.device().signUp()).approve(codeIn(await readQrCode(screen)));
  await button(screen, 'Sign out').first().click();
  await expect(screen).toHaveURL(/\/login\?.*kiosk=1/);
});

test('a lobby’s screen waits for its scene to start, and says when it is removed; a TV says when it is signed out', async ({
  launch,
  open,
}) => {
  const server = await launch({ ADMIN_TOKEN });
  const admin = server.device(bearer(ADMIN_TOKEN));
  const scene = { title: 'Offer', callback: 'https://shop.example/', sign_in: false };
  await admin.ok('PUT', '/api/admin/scenes/offer', { ...scene, start: '2099-01-01T00:00Z' });
  const lobby = await open();
  await lobby.clock.install();
  await lobby.goto(`${server.url}/scene/offer?kiosk=1`);
  await expect(lobby.getByRole('status')).toContainText('This has not started yet.');
  await admin.ok('PUT', '/api/admin/scenes/offer', scene);
  await lobby.clock.fastForward(31_000);
  expect(await readQrCode(lobby)).toBe(`${server.url}/go/offer`);
  await admin.ok('DELETE', '/api/admin/scenes/offer');
  await lobby.clock.fastForward(61_000);
  await expect(lobby.getByRole('status')).toContainText('is no longer offered here');

  const owner = await server.device().signUp();
  const device = await server.device().logInBy(owner);
  const tv = await withCookies(await open(TV), device);
  // As in a widget, no check of the page's own session comes first.
  await tv.route('**/api/session', (route) => route.abort());
  await tv.clock.install();
  await tv.goto(`${server.url}/tv?scene=account`);
  await readQrCode(tv);
  await owner.revoke(device.code);
  await tv.clock.fastForward(16_000);
  await expect(tv.getByText('Sign in again, then retry')).toBeVisible();
});

test('Cancel takes back a Confirm whose answer was lost', async ({ scanpass, open }) => {
  const [screen, owner] = [scanpass.device(), await scanpass.device().signUp()];
  const [code, phone] = [await screen.newCode(), await withCookies(await open(PHONE), owner)];
  await phone.route(/\/outcome/, (route) => route.abort());
  await phone.route(/\/confirm$/, (route) => route.fetch().then(() => route.abort()));
  await phone.goto(code.qr_url);
  await expect(phone.getByLabel('Language')).toBeEnabled();
  await confirmButton(phone).click();
  await expect(phone.getByRole('main').getByRole('alert')).toBeVisible();
  await screen.claim(code);
  await button(phone, 'Cancel').click();
  await expect.poll(() => screen.isSignedIn()).toBe(false);
});
