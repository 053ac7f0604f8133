import { newUsername, PASSWORD } from '../lib/tooling/testing/device';
import { test } from './support/apps';
import { scanpassCommand } from './support/command';
import { DESKTOP, expect, PHONE } from './support/fixtures';
import {
  button,
  codeIn,
  confirmButton,
  expectAccountOf,
  fillSignIn,
  heading,
  inspect,
  readQrCode,
} from './support/pages';
import { importRecipe, recipeConfig } from './support/recipes';
import { TV } from './support/television';

const APP_JWT_SECRET = 'the secret of the app, which is long';
const link = (page, name) => page.getByRole('link', { name, exact: true });
const OTHER_WAYS = /password|passkey|create an account|\/link/i;

async function launchWithApp(launchApps, changes = {}) {
  const config = recipeConfig('own-app.yaml', 'own-app-links.yaml');
  Object.assign(config.scanner_app, changes);
  const server = await launchApps({ config, APP_JWT_SECRET });
  const environment = { ...server.environment, APP_JWT_SECRET };
  const [{ scannerToken }, { handleCode }] = [
    await importRecipe('token.mjs', environment),
    await importRecipe('scanner.mjs', environment),
  ];
  const token = () => scannerToken({ id: '42', name: 'Mei' });
  return Object.assign(server, { scanInApp: (url) => handleCode(url, { token, ask: () => ({}) }) });
}

test('every screen names the app, a camera is sent on to it, and no page offers another way in @quick', async ({
  launchApps,
  site,
  open,
}) => {
  const server = await launchWithApp(launchApps);
  const [desktop, tv, shop, phone] = [await open(DESKTOP), await open(TV), await open(DESKTOP), await open(PHONE)];
  site.page = `<script src="${server.url}/widget.js"></script><script>Scanpass.init({ clientId: 'shop' }).showLogin()</script>`;
  await Promise.all([desktop.goto(server.url), tv.goto(server.url), shop.goto(site.url)]);
  for (const screen of [desktop, tv, shop.frameLocator('iframe')]) {
    await expect(screen.getByRole('status')).toContainText('Scan with the Lantern app.');
    await expect(screen.locator('body')).not.toContainText(OTHER_WAYS, { useInnerText: true });
  }
  await inspect(desktop, 'own-app-login');
  await inspect(tv, 'own-app-tv');

  const qrUrl = await readQrCode(desktop);
  await phone.goto(qrUrl);
  await expect(link(phone, 'Open in Lantern')).toHaveAttribute(
    'href',
    `lantern://scan?url=${encodeURIComponent(qrUrl)}`,
  );
  await expect(phone.getByRole('link', { name: /^Get it/ })).toHaveText(['Get it for iPhone']);
  await inspect(phone, 'own-app-camera');
  await server.scanInApp(qrUrl);
  await expectAccountOf(desktop, 'Mei');
  await expect(desktop.locator('body')).not.toContainText(/sign in (to|here)|secure my account/i, {
    useInnerText: true,
  });

  for (const path of ['/login', '/signup', '/link', '/account/secure', '/signin?return_to=/embed/transfer']) {
    await phone.goto(server.url + path);
    await expect(phone.locator('main')).toContainText('Lantern');
    await expect(phone.locator('main')).not.toContainText(OTHER_WAYS, { useInnerText: true });
    await expect(phone.locator('main input')).toHaveCount(0);
  }
});

test("a phone signs in to a site by opening the app, and WeChat's browser is told how to go on", async ({
  launchApps,
  open,
}) => {
  const server = await launchWithApp(launchApps);
  const [phone, wechat] = [
    await open(PHONE),
    await open({ ...PHONE, userAgent: `${PHONE.userAgent} MicroMessenger/8.0.50` }),
  ];
  await phone.goto((await server.shop.begin()).url.href);
  const qrUrl = new URL(await link(phone, 'Open in Lantern').getAttribute('href')).searchParams.get('url');
  await inspect(phone, 'own-app-phone-login');

  await wechat.goto(qrUrl);
  await expect(wechat.locator('main')).toContainText('open this page in your browser');
  await expect(link(wechat, 'Open in Lantern')).toHaveCount(0);
  await inspect(wechat, 'own-app-wechat');
  await wechat.goto(`${server.url}/login`);
  await expect(wechat.locator('main')).toContainText('open this page in your browser');
  await server.scanInApp(qrUrl);
  await expect(phone).toHaveURL(/\/callback\?code=/);
});

test('with `only`, an operator is invited and still reaches the console', async ({ launchApps, open }) => {
  const server = await launchWithApp(launchApps);
  const [first, second, username] = [await open(), await open(), newUsername()];
  await first.goto((await scanpassCommand(server, ['invite', '--groups', 'admin'])).stdout.trim());
  await first.getByLabel('Username').fill(username);
  await first.getByLabel('Password').fill(PASSWORD);
  await button(first, 'Create account').click();
  await expectAccountOf(first, username);
  await second.goto(`${server.url}/admin`);
  await fillSignIn(second, username);
  await expect(heading(second)).toHaveText('Overview');

  // The console would reload when its cookie goes.
  await second.goto('about:blank');
  await second.context().clearCookies();
  await second.goto(`${server.url}/account/secure`);
  await link(second, 'Sign in as an operator').click();
  await fillSignIn(second, username);
  await expect(heading(second)).toHaveText('Secure my account');
});

test('without `only`, the camera can still sign in with the browser', async ({ launchApps, open }) => {
  const server = await launchWithApp(launchApps, { only: false });
  const [phone, { username }] = [await open(PHONE), await server.device().signUp()];
  await phone.goto((await server.device().newCode()).qr_url);
  await link(phone, 'Sign in with this browser instead').click();
  await fillSignIn(phone, username);
  await expect(confirmButton(phone)).toBeVisible();
});

test('a first scan says which screen waits, and makes sign-up as plain as sign-in @quick', async ({
  scanpass,
  open,
}) => {
  const [screen, phone] = [await open(DESKTOP), await open(PHONE)];
  await screen.goto(`${scanpass.url}/login`);
  const qrUrl = await readQrCode(screen);
  await phone.goto(qrUrl);
  for (const [name, title] of [
    ['I have an account', 'Sign in'],
    ['Create an account', 'Create an account'],
  ]) {
    await link(phone, name).click();
    await expect(heading(phone)).toHaveText(title);
    await expect(phone.getByText('Chrome on Windows is waiting for you.')).toBeVisible();
    for (const path of ['I have an account', 'Create an account'])
      await expect(link(phone, path)).toBeInViewport({ ratio: 1 });
    await inspect(phone, `first-scan-${title.split(' ')[0]}`);
  }
  await phone.getByLabel('Username').fill(newUsername());
  await phone.getByLabel('Password').fill(PASSWORD);
  await button(phone, 'Create account').click();
  await expect(phone).toHaveURL(`${scanpass.url}/confirm/${codeIn(qrUrl).key}`);
});

test('the widget on a phone opens the app too', async ({ launchApps, site, open }) => {
  const server = await launchWithApp(launchApps);
  const phone = await open(PHONE);
  site.page = `<meta name="viewport" content="width=device-width"><script src="${server.url}/widget.js"></script>
    <script>Scanpass.init({ clientId: 'shop', onLogin: () => document.body.append('Signed in') }).showLogin()</script>`;
  await phone.goto(site.url);
  const frame = phone.frameLocator('iframe');
  await expect(link(frame, 'Get it for iPhone')).toBeVisible();
  await server.scanInApp(new URL(await link(frame, 'Open in Lantern').getAttribute('href')).searchParams.get('url'));
  await expect(phone.getByText('Signed in')).toBeVisible();
});
