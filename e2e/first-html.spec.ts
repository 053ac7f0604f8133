// The confirm page and "Continue as" before their scripts arrive, and with none.

import { setTimeout as sleep } from 'node:timers/promises';
import { outcome, PASSWORD } from '../lib/tooling/testing/device';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import {
  button,
  confirmButton,
  expectAccountOf,
  heading,
  inspect,
  readQrCode,
  recordRequests,
  withCookies,
} from './support/pages';

const FAR = { 'x-forwarded-for': '203.0.113.9' };
const NO_SCRIPT = { ...PHONE, javaScriptEnabled: false };

/** Gives the function that lets them through. */
async function holdScripts(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/_next/**/*.js', (route) => released.then(() => route.continue()).catch(() => undefined));
  return release;
}

test('the scan leaves, and Confirm works, while the scripts are still on their way @quick', async ({
  scanpass,
  open,
}) => {
  const [screen, owner] = [scanpass.device(FAR), await scanpass.device().signUp()];
  const code = await screen.newCode();
  expect((await owner.get(code.qr_url)).body).toContain('Confirm and stay signed in');
  expect((await screen.status(code)).body.state).toBe('waiting');

  const phone = await withCookies(await open(PHONE), owner);
  const release = await holdScripts(phone);
  await phone.goto(code.qr_url, { waitUntil: 'commit' });
  const { number } = (await screen.status(code, '?after=1')).body;
  await expect(button(phone, 'Show the digits on the screen')).toBeHidden();
  await phone.getByLabel('Two digits').fill(number.replace(/\d/g, (digit) => '٠١٢٣٤٥٦٧٨٩'[digit]));
  await confirmButton(phone).tap();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  expect((await screen.claim(code)).body.expires_in).toBeUndefined();
  release();
  await expect(heading(phone)).toHaveText('The screen is signed in');
});

test('what was typed and ticked outlasts the scripts’ start, and a tap that they overtake counts once', async ({
  scanpass,
  open,
}) => {
  const [screen, owner] = [scanpass.device(FAR), await scanpass.device().signUp()];
  const before = await screen.newCode();
  await owner.scan(before);
  await owner.confirm(before, { stay: true, number: (await screen.status(before)).body.number });
  await scanpass.device(FAR).claim(before);

  const [code, phone] = [await screen.newCode(), await withCookies(await open(PHONE), owner)];
  const [release, posts] = [await holdScripts(phone), recordRequests(phone, /^POST .*\/(form|confirm)$/)];
  await phone.goto(code.qr_url, { waitUntil: 'commit' });
  const { number } = (await screen.status(code, '?after=1')).body;
  await phone.getByLabel('Stay signed in there').uncheck();
  await phone.getByLabel('Two digits').fill(number);
  release();
  await expect(phone.getByRole('timer')).toBeVisible();
  await expect(phone.getByLabel('Two digits')).toBeFocused();
  await expect(phone.getByText('It signs out when its browser closes')).toBeVisible();
  await inspect(phone, 'approval-stay');
  await phone.keyboard.press('Enter');
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  expect([(await screen.claim(code)).body.expires_in > 0, posts.length]).toEqual([true, 1]);

  const [next, slow] = [await scanpass.device().newCode(), await withCookies(await open(PHONE), owner)];
  const [releaseSlow, slowPosts] = [await holdScripts(slow), recordRequests(slow, /^POST .*\/(form|confirm)$/)];
  await slow.route('**/form', (route) => sleep(1500).then(() => route.continue()));
  await slow.goto(next.qr_url, { waitUntil: 'commit' });
  await confirmButton(slow).tap({ noWaitAfter: true });
  releaseSlow();
  await expect(heading(slow)).toHaveText('Waiting for the screen');
  expect(slowPosts).toHaveLength(1);
});

for (const [answer, title] of [
  ['Confirm', 'The screen is signed in'],
  ['Cancel', 'Login cancelled'],
]) {
  test(`a tap on ${answer} counts when it overtakes the scan`, async ({ scanpass, open }) => {
    const [screen, phone] = [await open(DESKTOP), await open(PHONE)];
    await withCookies(phone, await scanpass.device().signUp());
    await screen.goto(`${scanpass.url}/login`);
    // The HTML's own scan and the script's never arrive.
    let held = 0;
    await phone.route('**/scan', (route) => (++held > 2 ? route.continue() : undefined));
    await phone.goto(await readQrCode(screen));
    await expect.poll(() => held).toBe(2);
    await (answer === 'Confirm' ? confirmButton(phone) : button(phone, answer)).click();
    await expect(heading(phone)).toHaveText(title);
  });
}

test('a tap that needs re-authentication waits for the scripts, or for a password', async ({ launch, open }) => {
  const server = await launch({ APPROVAL_CHECK: 'always', CHECK_SECONDS: '2' });
  const owner = await server.device().signUp();
  await expect.poll(async () => (await owner.get('/api/session/check')).status).toBe(403);
  const [phone, plain] = [await withCookies(await open(PHONE), owner), await withCookies(await open(NO_SCRIPT), owner)];
  const release = await holdScripts(phone);
  await phone.goto((await server.device().newCode()).qr_url, { waitUntil: 'commit' });
  await expect(phone.locator('html')).toHaveAttribute('data-scan');
  await confirmButton(phone).tap();
  release();
  await expect(phone.getByRole('heading', { name: 'Confirm that it is you' })).toBeVisible();

  await plain.goto((await server.device().newCode()).qr_url);
  await confirmButton(plain).tap();
  await plain.getByLabel('Password').fill('not the password');
  await confirmButton(plain).tap();
  await expect(plain.getByRole('alert')).toHaveText('That is not your current password.');
  await plain.getByLabel('Password').fill(PASSWORD);
  await confirmButton(plain).tap();
  await expect(heading(plain)).toHaveText('Waiting for the screen');
});

test('with no script, a phone asks for the digits, confirms, undoes, cancels and goes to its callback', async ({
  scanpass,
  open,
}) => {
  const [screen, owner] = [scanpass.device(FAR), await scanpass.device().signUp()];
  const [code, phone] = [await screen.newCode(), await withCookies(await open(NO_SCRIPT), owner)];
  await phone.goto(code.qr_url);
  await button(phone, 'Show the digits on the screen').tap();
  await phone.getByLabel('Two digits').fill((await screen.status(code, '?after=1')).body.number);
  await button(phone, 'Confirm for 60 min only').tap();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  expect((await screen.claim(code)).body.expires_in).toBeGreaterThan(0);
  await button(phone, 'Sign that screen out').tap();
  await expect(heading(phone)).toHaveText('That screen is signed out');

  await phone.goto((await screen.newCode()).qr_url);
  await button(phone, 'Cancel').tap();
  await expect(heading(phone)).toHaveText('Login cancelled');

  await phone.route('https://shop.example/**', (route) => route.fulfill({ body: 'Shop' }));
  await phone.goto((await scanpass.device().newCode({ callback: 'https://shop.example/checkout/?a=1&b=2' })).qr_url);
  await confirmButton(phone).tap();
  await expect(phone).toHaveURL('https://shop.example/checkout/?a=1&b=2');
});

test('with no script, a phone continues, also once the TV has allowed it', async ({ scanpass, open }) => {
  const tv = await scanpass.device().signUp({ nick: 'Mei' });
  for (const confirm of [false, true]) {
    const [code, phone] = [await tv.offer({ confirm }), await open(NO_SCRIPT)];
    await phone.goto(code.qr_url);
    await button(phone, 'Continue as Mei').tap();
    if (confirm) {
      await expect(heading(phone)).toHaveText('Now allow it on the screen');
      await tv.answer(code, 'approve');
      await button(phone, 'I have allowed it').tap();
    }
    await expectAccountOf(phone, 'Mei');
  }
});

test('a form from another origin, or from a browser with no cookies, does nothing', async ({ scanpass }) => {
  const owner = await scanpass.device().signUp();
  const [code, offer] = [await owner.newCode(), await owner.offer()];
  const paths = [`/api/qr/${code.key}/form`, `/api/reverse/${offer.auth_code}/form`];
  const post = (device, path, origin) =>
    device.fetch(path, { method: 'POST', headers: { origin }, body: `answer=confirm&user=${owner.user.id}` });
  await owner.get(offer.qr_url);
  for (const origin of ['https://shop.example', 'null']) {
    for (const path of paths) expect((await post(owner, path, origin)).status).toBe(403);
  }
  for (const path of paths)
    expect((await post(scanpass.device(), path, scanpass.url)).headers.get('location')).toContain('error=');
  expect((await owner.status(code)).body.state).toBe('waiting');
  expect(outcome(await scanpass.device().redeem(offer))).toBe('200');
});
