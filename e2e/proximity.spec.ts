import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import {
  button,
  confirmButton,
  expectAccountOf,
  fillSignIn,
  heading,
  inspect,
  readQrCode,
  withCookies,
} from './support/pages';
import { launchOnLocalhost, withAuthenticator } from './support/passkeys';

const REQUIRED = { PROXIMITY: 'required', TRUST_PROXY: '1' };
const MOBILE_DATA = { 'x-forwarded-for': '203.0.113.5' };

test('a phone on mobile data and its screen are told why, and the same code works on the Wi-Fi @quick', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch, REQUIRED);
  const owner = await server.device().signUp({ nick: 'Mei' });
  const [screen, phone] = [await open(), await withCookies(await open(PHONE), owner, server.origin)];
  await screen.goto(`${server.origin}/login`);
  await expect(screen.getByText('Your phone must be on the same Wi-Fi.')).toBeVisible();
  await inspect(screen, 'login-with-passkey');
  await phone.setExtraHTTPHeaders(MOBILE_DATA);
  await phone.goto(await readQrCode(screen));
  await expect(heading(phone)).toHaveText('The screen is on another network');
  await expect(phone.getByText('Or sign in on the screen itself, with a passkey')).toBeVisible();
  await expect(screen.getByText('Join the same Wi-Fi and scan again, or use a passkey here.')).toBeVisible();
  await inspect(phone, 'too-far-phone');
  await inspect(screen, 'too-far-screen');

  await phone.setExtraHTTPHeaders({});
  await phone.getByRole('link', { name: 'Try again' }).click();
  await confirmButton(phone).click();
  await expectAccountOf(screen, 'Mei');
});

test('/login offers a passkey only where one works, and loads its script on the tap', async ({
  launch,
  open,
  scanpass,
}) => {
  const server = await launchOnLocalhost(launch, REQUIRED);
  const screen = await withAuthenticator(await open(DESKTOP));
  await screen.goto(`${server.origin}/signup`);
  await screen.getByLabel('Username').fill('mei');
  await button(screen, 'Use a passkey').click();
  await expectAccountOf(screen, 'mei');
  await screen.context().clearCookies();

  const scripts = [];
  await screen.route('**/*.js', async (route) => {
    const response = await route.fetch();
    scripts.push(await response.text());
    await route.fulfill({ response });
  });
  const hasLibrary = () => scripts.some((text) => text.includes('navigator.credentials'));
  await screen.goto(`${server.origin}/login?return_to=/link`);
  await expect(button(screen, 'Use a passkey')).toBeEnabled();
  expect(hasLibrary()).toBe(false);
  await button(screen, 'Use a passkey').click();
  await expect(heading(screen)).toHaveText('Type the short code');
  expect(hasLibrary()).toBe(true);
  await screen.unrouteAll({ behavior: 'ignoreErrors' });

  await screen.goto(`${scanpass.url}/login`);
  await expect(button(screen, 'Use a password instead')).toBeEnabled();
  await expect(button(screen, 'Use a passkey')).toHaveCount(0);
});

test('a TV tells of a far phone, for a login and for a scene, and that phone can sign in by itself', async ({
  launch,
  open,
}) => {
  const server = await launch(REQUIRED);
  const owner = await server.device().signUp({ nick: 'Mei' });
  const [tv, phone] = [await open(), await open({ ...PHONE, extraHTTPHeaders: MOBILE_DATA })];
  await tv.goto(`${server.url}/tv`);
  const code = { key: (await readQrCode(tv)).split('/').pop() };
  await Object.assign(server.device(MOBILE_DATA), { cookies: owner.cookies }).scan(code);
  await expect(tv.getByText('That phone is on another network.')).toBeVisible();
  await inspect(tv, 'too-far-tv');

  await withCookies(tv, owner);
  await tv.goto(`${server.url}/scene/account`);
  await phone.goto(await readQrCode(tv));
  await button(phone, 'Continue as Mei').click();
  await expect(tv.getByText('That phone is on another network.')).toBeVisible();
  await inspect(phone, 'too-far-reverse');
  await phone.getByRole('link', { name: 'Sign in on this phone instead' }).click();
  await fillSignIn(phone, owner.username);
  await button(phone, 'Continue as Mei').click();
  await expectAccountOf(phone, 'Mei');
});
