import { sleep } from '../lib/tooling/testing/processes';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import {
  button,
  codeIn,
  expectAccountOf,
  heading,
  inspect,
  readQrCode,
  recordRequests,
  withCookies,
} from './support/pages';

test('with no settings, the account page hands itself to a phone @quick', async ({ launch, open }) => {
  const server = await launch();
  const [desktop, phone] = [
    await withCookies(await open(), await server.device().signUp({ nick: 'Mei' })),
    await open(PHONE),
  ];
  await desktop.goto(`${server.url}/account`);
  await button(desktop, 'Manage your account on your phone').click();
  await desktop.getByAltText('QR code').scrollIntoViewIfNeeded();
  await phone.goto(await readQrCode(desktop));
  await inspect(desktop, 'scene-on-account');
  await button(phone, 'Continue as Mei').click();
  await expectAccountOf(phone, 'Mei');
  await expect(phone.getByRole('link', { name: 'Sign in to continue' })).toBeVisible();
  await expect(button(phone, 'Manage your account on your phone')).toHaveCount(0);
  await expect(button(desktop, 'Not you? Sign it out')).toBeVisible();
  await button(desktop, 'Close').click();
  await expect(desktop.getByText('By QR code, shown on')).toBeVisible();
});

test('a link scanner that fetches the page and runs its script spends nothing', async ({ scanpass, open }) => {
  const tv = await scanpass.device().signUp({ nick: 'Mei' });
  const code = await tv.offer();
  const [crawler, scanner] = [scanpass.device(), await open()];
  for (const method of ['HEAD', 'GET']) {
    expect((await crawler.call(method, code.qr_url)).status).toBe(200);
    expect((await crawler.call(method, `/api/reverse/${code.auth_code}/redeem`)).status).toBe(405);
  }
  await scanner.goto(code.qr_url, { waitUntil: 'networkidle' });
  await expect(button(scanner, 'Continue as Mei')).toBeEnabled();
  const cookies = [...crawler.cookies.keys(), ...(await scanner.context().cookies()).map(({ name }) => name)];
  // That one only tells one phone from another.
  expect([cookies, (await tv.devices()).length]).toEqual([['scanpass_phone', 'scanpass_phone'], 1]);
  expect((await scanpass.device().redeem(code)).status).toBe(200);
});

test('a deep link brings its callback intact; a bad one is refused and spends nothing', async ({ scanpass, open }) => {
  const code = await (await scanpass.device().signUp({ nick: 'Mei' })).offer();
  const phone = await open(PHONE);
  await phone.goto(`${code.qr_url}?callback=${encodeURIComponent('/\\other.example')}`);
  await expect(heading(phone)).toHaveText('This link is not allowed');
  await phone.goto(`${code.qr_url}?callback=${encodeURIComponent('/account?a=1%262&b=%E6%A2%85#part')}&nsukey=x`);
  await button(phone, 'Continue as Mei').click();
  await expect(phone).toHaveURL(`${scanpass.url}/account?a=1%262&b=%E6%A2%85#part`);
});

for (const [locale, colorScheme, stay, proceed] of [
  ['en', 'light', 'Stay as Bo', 'Continue as Mei'],
  ['zh-CN', 'dark', '保持 Bo 的登录', '以 Mei 的身份继续'],
]) {
  test(`a phone signed in as someone else is told so, and chooses (${locale})`, async ({ scanpass, open }) => {
    const [tv, bo] = [await scanpass.device().signUp({ nick: 'Mei' }), await scanpass.device().signUp({ nick: 'Bo' })];
    const code = await tv.offer({ scene: 'checkout', callback: 'shop://pay/42' });
    const phone = await withCookies(await open({ ...PHONE, locale, colorScheme }), bo);
    const look = (name) => inspect(phone, `reverse-${locale}-${name}`);
    await phone.goto(code.qr_url);
    await look('other-user');
    await phone.getByRole('link', { name: stay }).click();
    await phone.waitForURL(/stay=1/);
    await look('stayed');
    expect(await bo.isSignedIn()).toBe(true);

    await phone.goBack();
    await button(phone, proceed).click();
    await expect(phone.getByText('127.0.0.1')).toBeVisible();
    await look('waiting');
    await tv.answer(code, 'approve');
    await expect(phone.getByRole('link')).toHaveAttribute('href', 'shop://pay/42');
    await look('done');
    expect(await bo.isSignedIn()).toBe(false);
  });
}

test('a scene replaces its code before it expires, and still hears of a phone that took the old one', async ({
  launch,
  open,
}) => {
  const server = await launch({ REVERSE_TTL_SECONDS: '60' });
  const desktop = await withCookies(await open(), await server.device().signUp());
  await desktop.clock.install();
  await desktop.goto(`${server.url}/scene/account`);
  const oldUrl = await readQrCode(desktop);
  await desktop.clock.fastForward(46_000);
  const newUrl = await readQrCode(desktop, oldUrl);

  const withdrawn = desktop.waitForResponse(/\/cancel$/);
  expect((await server.device().redeem({ auth_code: codeIn(oldUrl).key })).status).toBe(200);
  await expect(button(desktop, 'Not you? Sign it out')).toBeVisible();
  await withdrawn;
  expect((await server.device().redeem({ auth_code: codeIn(newUrl).key })).status).toBe(410);
});

test('with nobody there for 10 minutes, the code runs out and a button offers another', async ({ launch, open }) => {
  const server = await launch({ REVERSE_TTL_SECONDS: '2' });
  const desktop = await withCookies(await open(), await server.device().signUp());
  await desktop.clock.install();
  await desktop.goto(`${server.url}/scene/account`);
  await expect(desktop.getByRole('timer')).toBeVisible();
  await desktop.clock.fastForward(601_000);
  await expect(button(desktop, 'Get a new code')).toBeVisible();
  const creations = recordRequests(desktop, /^POST \/api\/reverse$/);
  await sleep(2500);
  expect(creations).toEqual([]);
  await button(desktop, 'Get a new code').click();
  await expect(desktop.getByRole('timer')).toBeVisible();
});

test('as a panel, a scene takes half of the window and can refuse a phone', async ({ scanpass, open }) => {
  const desktop = await withCookies(
    await open({ ...DESKTOP, colorScheme: 'dark' }),
    await scanpass.device().signUp({ nick: 'Mei' }),
  );
  const phone = await open(PHONE);
  await desktop.goto(`${scanpass.url}/scene/checkout?layout=panel&order=7`);
  await phone.goto(await readQrCode(desktop));
  expect(await desktop.getByRole('region', { name: 'Pay on your phone' }).boundingBox()).toEqual({
    x: 640,
    y: 0,
    width: 640,
    height: 800,
  });
  await inspect(phone, 'reverse-en-continue');
  await button(phone, 'Continue as Mei').click();
  await expect(button(desktop, 'No')).toBeVisible();
  await inspect(desktop, 'scene-panel');
  await button(desktop, 'No').click();
  await expect(heading(phone)).toHaveText('The screen cancelled this code');
});
