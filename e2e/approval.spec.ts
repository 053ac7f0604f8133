import { MESSAGES } from '../lib/shared/i18n/messages';
import { IPHONE, WINDOWS_CHROME } from '../lib/tooling/testing/device';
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
import { countTaps } from './support/passkeys';
import { startUpstreams, UPSTREAM_SECRET } from './support/upstreams';

// Only named in a header, and looked up in the bundled data.
const from = (address) => ({ 'x-forwarded-for': address });
const [JAPAN, JAPAN_TOO, GERMANY] = [from('133.11.0.1'), from('133.1.0.1'), from('129.187.0.1')];

for (const [locale, colorScheme, inJapan, inGermany] of [
  ['en', 'light', 'Chrome on Windows, in Japan', 'Chrome on Windows, in Germany'],
  ['zh-CN', 'dark', 'Windows 上的 Chrome，位于日本', 'Windows 上的 Chrome，位于德国'],
]) {
  const { confirm, common } = MESSAGES[locale];
  test(`${locale}: the page is calm at home, warns on a new network, and leads with Cancel for another country`, async ({
    scanpass,
    open,
  }) => {
    const owner = await scanpass.device({ ...JAPAN, 'user-agent': IPHONE }).signUp({ nick: 'Mei' });
    const phone = await withCookies(await open({ ...PHONE, locale, colorScheme, extraHTTPHeaders: JAPAN }), owner);
    const shows = async (name, headers, words) => {
      await phone.goto((await scanpass.device({ 'user-agent': WINDOWS_CHROME, ...headers }).newCode()).qr_url);
      await expect(phone.getByText(words)).toBeVisible();
      await expect(phone.getByRole('link', { name: /DB-IP/ })).toHaveAttribute('href', /db-ip\.com/);
      await inspect(phone, `${locale}-approval-${name}`);
      return [await phone.getByText(confirm.warning).count(), ...(await phone.locator('.primary').allTextContents())];
    };
    const asks = [confirm.confirmShort.replace('{minutes}', '60'), confirm.confirmStay];
    expect(await shows('first', JAPAN, inJapan)).toEqual([0, ...asks]);
    await expect(button(phone, confirm.confirmStay)).toBeInViewport({ ratio: 1 });
    await scanpass.device(JAPAN).logInBy(owner, { stay: true });
    expect(await shows('home', JAPAN, inJapan)).toEqual([0, confirm.confirm]);
    await expect(button(phone, confirm.confirm)).toBeInViewport({ ratio: 1 });
    expect(await shows('new', JAPAN_TOO, inJapan)).toEqual([1, ...asks]);
    expect(await shows('tv', { ...JAPAN_TOO, 'user-agent': 'Tizen TV' }, 'Samsung TV')).toEqual([1, ...asks]);
    expect(await shows('abroad', GERMANY, inGermany)).toEqual([0, common.cancel]);
    await expect(heading(phone)).toHaveText(confirm.abroadTitle);
    await expect(button(phone, common.cancel)).toBeInViewport({ ratio: 1 });

    await phone.goto(`${scanpass.url}/account`);
    await expect(phone.getByText(/iPhone.*(Japan|日本)/)).toBeVisible();
    await expect(phone.getByRole('link', { name: /DB-IP/ })).toBeVisible();
    await inspect(phone, `${locale}-account-calm`);
  });
}

test('a shared computer gets a cookie that ends with its browser, and the phone can sign it out again @quick', async ({
  scanpass,
  open,
}) => {
  const [screen, phone] = [
    await open(),
    await withCookies(await open(PHONE), await scanpass.device().signUp({ nick: 'Mei' })),
  ];
  await screen.goto(`${scanpass.url}/login`);
  await phone.goto(await readQrCode(screen));
  await button(phone, 'Confirm for 60 min only').click();
  await expectAccountOf(screen, 'Mei');
  await expect(screen.getByText('Signs out within 60 min')).toBeVisible();
  expect(await screen.context().cookies()).toMatchObject([{ name: 'scanpass_session', expires: -1 }]);

  await button(phone, 'Sign that screen out').click();
  await expect(heading(phone)).toHaveText('That screen is signed out');
  await inspect(phone, 'undone');
  await screen.reload();
  await expect(heading(screen)).toHaveText('Scan to log in');
});

test('one tap signs a screen in, for as long as the user last chose on that network', async ({ scanpass, open }) => {
  const phone = await withCookies(await open(PHONE), await scanpass.device().signUp());
  const counter = await countTaps(phone);
  const lasts = async (...presses) => {
    const screen = scanpass.device();
    const code = await screen.newCode();
    await phone.goto(code.qr_url);
    for (const press of presses) await press.tap();
    await expect(heading(phone)).toHaveText('Waiting for the screen');
    return (await screen.claim(code)).body.expires_in === undefined;
  };
  const confirm = button(phone, 'Confirm');
  expect([await lasts(button(phone, 'Confirm for 60 min only')), await lasts(confirm), counter.taps]).toEqual([
    false,
    false,
    2,
  ]);
  expect([await lasts(phone.getByLabel('Stay signed in there'), confirm), await lasts(confirm), counter.taps]).toEqual([
    true,
    true,
    5,
  ]);
});

test('at home a device grant takes one tap too, and a screen outside the networks of an app is told so', async ({
  launch,
  open,
}) => {
  const apps = [{ client_id: 'tv', device_grant: true, reverse: true, networks: ['127.0.0.0/8'] }];
  const server = await launch({ config: { apps }, TRUST_PROXY: '1' });
  const phone = await withCookies(await open(PHONE), await server.device().signUp());
  const counter = await countTaps(phone);
  const asked = await fetch(`${server.url}/oauth/device`, {
    method: 'POST',
    body: new URLSearchParams({ client_id: 'tv' }),
  });
  await phone.goto((await asked.json()).verification_uri_complete);
  await expect(phone.getByText('It can also sign phones in to your account.')).toBeVisible();
  await inspect(phone, 'approval-reverse-app');
  await confirmButton(phone).tap();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  expect(counter.taps).toBe(1);

  const outside = await open({ ...DESKTOP, extraHTTPHeaders: JAPAN });
  await outside.goto(`${server.url}/tv?client_id=tv`);
  await expect(outside.getByText('This app takes no QR logins from this network.')).toBeVisible();
  await outside.goto(`${server.url}/login?client_id=tv`);
  await expect(outside.getByLabel('Password')).toBeVisible();
});

test('a provider is linked, re-authenticates, and is unlinked', async ({ launch, open, owned }) => {
  const upstreams = Object.assign(owned(await startUpstreams()), { person: { id: 1 } });
  const providers = [{ type: 'qq', client_id: 'id', client_secret: UPSTREAM_SECRET, server: upstreams.directUrl }];
  const server = await launch({ config: { providers }, APPROVAL_CHECK: 'always', CHECK_SECONDS: '8' });
  const owner = await server.device().signUp({ nick: 'Mei' });
  const phone = await open(PHONE);
  await phone.goto(`${server.url}/signin?return_to=${encodeURIComponent('/account#ways')}`);
  await fillSignIn(phone, owner.username);
  await button(phone, 'Link QQ').click();
  await expect(button(phone, 'Unlink QQ')).toBeVisible();

  await expect.poll(async () => (await phone.request.get(`${server.url}/api/session/check`)).status()).toBe(403);
  await phone.goto((await server.device().newCode()).qr_url);
  await confirmButton(phone).click();
  await phone.getByRole('link', { name: 'Continue with QQ' }).click();
  await confirmButton(phone).click();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  await phone.goto(`${server.url}/account#ways`);
  await button(phone, 'Unlink QQ').click();
  await expect(button(phone, 'Link QQ')).toBeVisible();
});
