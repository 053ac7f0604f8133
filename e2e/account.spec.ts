import { randomBytes } from 'node:crypto';
import { PNG } from 'pngjs';
import { IPHONE, PASSWORD, WINDOWS_CHROME } from '../lib/tooling/testing/device';
import { expect, test } from './support/fixtures';
import { button, expectAccountOf, fillSignIn, heading, inspect, withCookies } from './support/pages';

async function accountPageOf(open, device) {
  const page = await withCookies(await open(), device);
  await page.goto(`${device.baseUrl}/account`);
  await expect(page.getByText('This device', { exact: true })).toBeVisible();
  return page;
}

const panel = (page, name) => page.getByRole('region', { name });

test('the nick and the avatar can be changed, also to a large photo', async ({ scanpass, open }) => {
  const page = await accountPageOf(open, await scanpass.device().signUp());
  await button(page, 'Profile').click();
  const avatar = panel(page, 'Profile').locator('img');
  await page.getByLabel('Display name').fill('梅 Mei');
  await button(page, 'Save').click();
  await expect(heading(page)).toHaveText('梅 Mei');

  const pattern = await avatar.getAttribute('src');
  await button(page, 'Generate an avatar').click();
  await expect(avatar).not.toHaveAttribute('src', pattern);

  const choose = (buffer) =>
    page.getByLabel('Choose a picture').setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer });
  await choose(Buffer.from('not a picture'));
  await expect(panel(page, 'Profile').getByRole('alert')).toContainText('not a picture');
  await choose(PNG.sync.write({ width: 900, height: 600, data: randomBytes(900 * 600 * 4) }));
  await expect(avatar).not.toHaveAttribute('src', /\.svg$/);
  await page.reload();
  await button(page, 'Profile').click();
  await expect(avatar).toHaveJSProperty('naturalWidth', 160);
  await expect(heading(page)).toHaveText('梅 Mei');
});

test('devices and refusals are listed, and devices can be ended one by one or all at once @quick', async ({
  scanpass,
  open,
}) => {
  const phone = await scanpass.device({ 'user-agent': IPHONE }).signUp();
  const screen = await scanpass.device({ 'user-agent': WINDOWS_CHROME }).logInBy(phone);
  const other = await scanpass.device().signInAs(phone);
  await scanpass
    .device({ 'x-forwarded-for': '203.0.113.66' })
    .post('/api/session', { username: phone.username, password: 'no' });
  const page = await accountPageOf(open, phone);
  const rows = panel(page, 'Signed-in devices').getByRole('listitem');

  await expect(rows.filter({ hasText: 'Chrome on Windows' })).toContainText(
    /approved on Safari · iPhone.*127\.0\.0\.1 · In use now/,
  );
  await button(page, 'Recent activity').click();
  await expect(panel(page, 'Recent activity')).toContainText(
    /Refused: wrong password.*203\.0\.113\.66.*Signed in by QR code/,
  );
  await button(page, 'Sign out Chrome · Windows').click();
  await expect(rows).toHaveCount(2);
  expect([await screen.isSignedIn(), await other.isSignedIn()]).toEqual([false, true]);
  await button(page, 'Sign out all other devices').click();
  await expect(rows).toHaveCount(1);
  expect(await other.isSignedIn()).toBe(false);
});

test('a delegated session is offered a sign-in, and then changes the password', async ({ scanpass, open }) => {
  const phone = await scanpass.device().signUp({ nick: 'Mei' });
  const page = await accountPageOf(open, await scanpass.device().logInBy(phone));
  await expect(button(page, 'Sign-in methods')).toHaveCount(0);
  await page.getByRole('link', { name: 'Sign in to continue' }).click();
  await fillSignIn(page, phone.username);
  await expectAccountOf(page, 'Mei');

  await button(page, 'Sign-in methods').click();
  await button(page, 'Edit Password').click();
  await page.getByLabel('Current password').fill('a guess');
  await page.getByLabel('New password').fill('another password');
  await button(page, 'Change password').click();
  await expect(page.getByText('That is not your current password.')).toBeVisible();
  await page.getByLabel('Current password').fill(PASSWORD);
  await button(page, 'Change password').click();
  await expect(page.getByText('Your other devices are signed out.')).toBeVisible();
  expect(await phone.isSignedIn()).toBe(false);
});

test('the page says why a session ended when its old cookie was replayed', async ({ launch, open }) => {
  const server = await launch({ REFRESH_SECONDS: '1', REFRESH_GRACE_SECONDS: '0' });
  const laptop = await server.device({ 'user-agent': WINDOWS_CHROME }).signUp();
  const thief = laptop.copy();
  await expect.poll(async () => (await laptop.post('/api/session/refresh')).headers.has('set-cookie')).toBe(true);
  await laptop.get('/api/session');
  expect(await thief.isSignedIn()).toBe(false);

  server.env.REFRESH_SECONDS = '600';
  await server.stop().then(() => server.start());
  const page = await accountPageOf(open, await server.device().signInAs(laptop));
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    /Chrome · Windows was signed out.*old copy of its cookie/,
  );
  await inspect(page, 'account-copied-cookie');
});

test('the account can be deleted, after a question', async ({ scanpass, open }) => {
  const phone = await scanpass.device().signUp();
  const page = await accountPageOf(open, await scanpass.device().signInAs(phone));
  await button(page, 'Delete account').click();
  await page.getByLabel('Your password, to confirm').fill(PASSWORD);
  await button(page, 'Delete for good').click();
  await expect(page.getByText(`Delete the account of ${phone.username}?`)).toBeVisible();
  await inspect(page, 'delete-question');
  expect(await phone.isSignedIn()).toBe(true);
  await button(page, 'Yes, delete it').click();
  await expect(heading(page)).toHaveText('Scan to log in');
  expect(await phone.isSignedIn()).toBe(false);
});

test('of an SVG with no size, the avatar is the middle', async ({ scanpass, open }) => {
  const page = await accountPageOf(open, await scanpass.device().signUp());
  await button(page, 'Profile').click();
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 100"><path d="M100 0h100v100H100z" /></svg>`;
  await page
    .getByLabel('Choose a picture')
    .setInputFiles({ name: 'a.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(svg) });
  const avatar = panel(page, 'Profile').locator('img');
  await expect(avatar).not.toHaveAttribute('src', /\.svg$/);
  const lightest = await avatar.evaluate(async (image) => {
    await image.decode();
    const context = document.createElement('canvas').getContext('2d');
    context.drawImage(image, 0, 0, 20, 20);
    return Math.max(...context.getImageData(1, 1, 18, 18).data.filter((_, index) => index % 4 === 0));
  });
  expect(lightest).toBeLessThan(50);
});

test('a username is refused by the rule that it breaks', async ({ scanpass, open }) => {
  const page = await open();
  await page.goto(`${scanpass.url}/signup`);
  await page.getByLabel('Username').fill('_mei');
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create account').click();
  await expect(page.getByLabel('Username')).toHaveAccessibleDescription(/Start with a letter or digit/);
});
