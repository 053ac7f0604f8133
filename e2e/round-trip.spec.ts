import { newUsername, PASSWORD } from '../lib/tooling/testing/device';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import {
  button,
  confirmButton,
  expectAccountOf,
  fillSignIn,
  heading,
  readQrCode,
  readShortCode,
  withCookies,
} from './support/pages';

test('a new user scans the screen, signs up, confirms, and the screen is signed in @quick', async ({
  scanpass,
  open,
}) => {
  const [screen, phone] = [await open(DESKTOP), await open(PHONE)];
  await screen.goto(scanpass.url);
  const qrUrl = await readQrCode(screen);
  const shortCode = await readShortCode(screen);

  await phone.goto(qrUrl);
  await phone.getByRole('link', { name: 'Create an account' }).click();
  await phone.getByLabel('Display name').fill('Mei');
  await phone.getByLabel('Username').fill(newUsername());
  await phone.getByLabel('Password').fill(PASSWORD);
  await button(phone, 'Create account').click();

  await expect(phone).toHaveURL(qrUrl);
  for (const fact of ['Mei', 'Chrome on Windows', '127.0.0.1', shortCode]) {
    await expect(phone.getByRole('main')).toContainText(fact);
  }
  await expect(screen.getByRole('status')).toContainText('Mei');
  await expect(screen.getByRole('status').locator('img')).not.toHaveJSProperty('naturalWidth', 0);

  await confirmButton(phone).click();
  await expect(heading(phone)).toHaveText('The screen is signed in');
  await expectAccountOf(screen, 'Mei');
  await screen.goto(scanpass.url);
  await expectAccountOf(screen, 'Mei');
});

test('in the dark theme too; a signed-out phone signs in and returns to the same code', async ({ scanpass, open }) => {
  const { username } = await scanpass.device().signUp({ nick: 'Mei' });
  const [screen, phone] = [await open({ ...DESKTOP, colorScheme: 'dark' }), await open(PHONE)];
  await screen.goto(`${scanpass.url}/login`);
  const qrUrl = await readQrCode(screen);

  await phone.goto(`${qrUrl}?from=singlemessage&isappinstalled=0`);
  await fillSignIn(phone, `${username.toUpperCase()} `);
  await expect(phone).toHaveURL(qrUrl);
  await confirmButton(phone).click();
  await expectAccountOf(screen, 'Mei');
});

test('across networks the phone types two digits, then each device goes where it was told', async ({
  scanpass,
  open,
}) => {
  const screen = await open({ ...DESKTOP, extraHTTPHeaders: { 'x-forwarded-for': '203.0.113.5' } });
  const phone = await withCookies(await open(PHONE), await scanpass.device().signUp());
  const query = new URLSearchParams({ return_to: '/account?from=screen#top', callback: '/account?from=phone' });
  await screen.goto(`${scanpass.url}/login?${query}`);
  await phone.goto(await readQrCode(screen));
  await expect(phone.getByText('Never approve a QR code that someone sent you')).toBeVisible();

  await phone.getByLabel('Two digits').fill(await screen.getByText(/^\d\d$/).textContent());
  await confirmButton(phone).click();
  await expect(screen).toHaveURL(`${scanpass.url}/account?from=screen#top`);
  await expect(phone).toHaveURL(`${scanpass.url}/account?from=phone`);
});
