import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MESSAGES } from '../lib/shared/i18n/messages';
import { Authenticator } from '../lib/tooling/testing/authenticator';
import { IPHONE, outcome, PASSWORD } from '../lib/tooling/testing/device';
import { sleep } from '../lib/tooling/testing/processes';
import { scanpassCommand } from './support/command';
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
import { countTaps, launchOnLocalhost, withAuthenticator } from './support/passkeys';
import { ROOT } from './support/scanpass';
import { htmlAnswer, startSite } from './support/sites';

const FAR_AWAY = { 'x-forwarded-for': '203.0.113.5' };

async function signUpByPasskey(page, server, username = 'mei') {
  await page.goto(`${server.origin}/signup`);
  await page.getByLabel('Username').fill(username);
  await inspect(page, 'signup-with-passkey');
  await button(page, 'Use a passkey').click();
  await expectAccountOf(page, username);
}

test('sign up with no password, sign in by autofill or by the button, and manage the sign-in methods @quick', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const phone = await withAuthenticator(await open(PHONE));
  await signUpByPasskey(phone, server);

  // The virtual authenticator picks the suggestion by itself, so nothing is tapped on the sign-in page.
  const signedIn = phone.waitForResponse(
    (response) => response.url().endsWith('/api/session') && response.request().method() === 'POST',
  );
  await button(phone, 'Sign out').click();
  expect((await signedIn).status()).toBe(200);
  await expect(phone.getByText('By passkey')).toBeVisible();

  await phone.addInitScript(() => (PublicKeyCredential.isConditionalMediationAvailable = async () => false));
  await button(phone, 'Sign out').click();
  await expect(phone.getByLabel('Username')).toHaveAttribute('autocomplete', 'username webauthn');
  await inspect(phone, 'signin-with-passkey');
  await button(phone, 'Use a passkey').click();

  await button(phone, 'Sign-in methods').click();
  await button(phone, 'Add a passkey').click();
  await expect(phone.getByText('This device already has a passkey')).toBeVisible();
  await button(phone, 'Edit Safari · iPhone').click();
  await button(phone, 'Remove the passkey').click();
  await expect(phone.getByText('That is your last sign-in method')).toBeVisible();
  await inspect(phone, 'ways');
  await phone.getByLabel('Name of the passkey').fill('My <b>phone</b>');
  await button(phone, 'Save').click();
  await expect(phone.getByText('My <b>phone</b>')).toBeVisible();

  await button(phone, 'Add a password').click();
  await phone.getByLabel('New password').fill(PASSWORD);
  await button(phone, 'Save').click();
  await expect(button(phone, 'Edit Password')).toBeVisible();
  await button(phone, 'Edit My <b>phone</b>').click();
  await button(phone, 'Remove the passkey').click();
  await expect(phone.getByText('My <b>phone</b>')).toHaveCount(0);
  await button(phone, 'Sign out').click();
  await button(phone, 'Use a passkey').click();
  await expect(phone.getByText('That passkey was not accepted')).toBeVisible();
  await fillSignIn(phone, 'mei');
  await expectAccountOf(phone, 'mei');
});

test('Confirm is one tap at home and one tap with a fingerprint elsewhere; a stolen cookie is not enough', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch, { CHECK_SECONDS: '2', TRUST_PROXY: '1', NUMBER_MATCH: 'never' });
  const phone = await withAuthenticator(await open(PHONE));
  const counter = await countTaps(phone);
  await signUpByPasskey(phone, server);
  await sleep(2000);
  const checks = [];
  phone.on('request', (request) => request.url().endsWith('/api/session/check') && checks.push(request));

  const thief = server.device(FAR_AWAY);
  for (const { name, value } of await phone.context().cookies()) thief.cookies.set(name, value);
  const thiefsCode = await thief.newCode();
  await thief.scan(thiefsCode);
  expect(outcome(await thief.confirm(thiefsCode))).toBe('403 check_required');

  for (const [headers, fingerprints] of [
    [{}, 0],
    [FAR_AWAY, 1],
  ]) {
    await phone.goto((await server.device(headers).newCode()).qr_url);
    counter.taps = 0;
    await confirmButton(phone).tap();
    await expect(heading(phone)).toHaveText('Waiting for the screen');
    expect([counter.taps, checks.length]).toEqual([1, fingerprints]);
  }

  await phone.recognizesFinger(false);
  await sleep(2000);
  const code = await server.device(FAR_AWAY).newCode();
  await phone.goto(code.qr_url);
  await confirmButton(phone).tap();
  await expect(button(phone, 'Use a passkey')).toBeVisible();
  await inspect(phone, 'check-by-passkey');
  await button(phone, 'Cancel').tap();
  await expect(confirmButton(phone)).toBeVisible();
  expect((await server.device().status(code)).body.state).toBe('scanned');
});

test('a replayed answer, one from another origin, and a passkey of an earlier PUBLIC_URL are refused', async ({
  launch,
  open,
  owned,
}) => {
  const server = await launchOnLocalhost(launch, { CHECK_SECONDS: '1', TRUST_PROXY: '1', NUMBER_MATCH: 'never' });
  const phone = await withAuthenticator(await open(PHONE));
  await signUpByPasskey(phone, server);
  const answerAt = async (url) => {
    await phone.goto(url);
    return phone.evaluate(
      async (options) =>
        (
          await navigator.credentials.get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(options) })
        ).toJSON(),
      await server.device().ok('POST', '/api/session/options'),
    );
  };
  const owner = server.device();
  const passkey = await answerAt(`${server.origin}/account`);
  expect(outcome(await owner.post('/api/session', { passkey }))).toBe('200');
  expect((await server.device().post('/api/session', { passkey })).body.detail).toContain(
    'its challenge has expired, was used',
  );
  // Another port of the same name: the browser lets it use the passkey, so the server has to refuse.
  const site = owned(await startSite(() => htmlAnswer('')));
  expect((await server.device().post('/api/session', { passkey: await answerAt(site.url) })).body.detail).toMatch(
    /refused.*origin/,
  );

  server.env.PUBLIC_URL = server.origin.replace('localhost', 'moved.localhost');
  await server.stop().then(() => server.start());
  expect((await owner.ok('GET', '/api/passkeys')).passkeys).toMatchObject([{ usable: false }]);
  await owner.approve(await server.device(FAR_AWAY).newCode());
  await phone.goto(`${server.env.PUBLIC_URL}/signin`);
  await button(phone, 'Use a passkey').click();
  await expect(phone.getByText('No passkey was used')).toBeVisible();
  expect((await scanpassCommand(server, ['doctor'])).stdout).toMatch(
    /^warn +Passkeys that were made for localhost do not work/m,
  );

  await phone.goto((await scanpassCommand(server, ['user', 'recover', 'mei'])).stdout.trim());
  await inspect(phone, 'recovery-with-passkey');
  await button(phone, 'Make a new passkey').click();
  await expect(heading(phone)).toHaveText('Secure my account');
});

test('they are not offered at an IP address, in a web view, or by a browser without them', async ({
  scanpass,
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const lacking = await open(PHONE);
  await lacking.addInitScript(() => delete globalThis.PublicKeyCredential);
  for (const [page, origin] of [
    [await open(PHONE), scanpass.url],
    [await open(PHONE), server.url],
    [await open({ ...PHONE, userAgent: `${IPHONE} MicroMessenger/8.0` }), server.origin],
    [lacking, server.origin],
  ]) {
    await page.goto(`${origin}/signup`);
    await expect(button(page, 'Create account')).toBeEnabled();
    await expect(page.getByRole('main')).not.toContainText('passkey');
  }
  expect((await scanpassCommand(scanpass, ['doctor'])).stdout).toMatch(
    /^warn +Passkeys are not offered: PUBLIC_URL is an IP address/m,
  );
});

for (const [locale, colorScheme] of [
  ['en', 'dark'],
  ['zh-CN', 'light'],
]) {
  const text = MESSAGES[locale];
  test(`${locale}: a new phone is paired, adds a passkey and approves; undoing it takes both away`, async ({
    launch,
    open,
  }) => {
    const server = await launchOnLocalhost(launch);
    const owner = await server.device().signUp({ nick: 'Mei' });
    const laptop = await withCookies(await open({ ...DESKTOP, locale, colorScheme }), owner, server.origin);
    const phone = await withAuthenticator(await open({ ...PHONE, locale, colorScheme }));
    await laptop.goto(`${server.origin}/account`);
    await button(laptop, text.account.pair).click();
    await laptop.getByAltText(text.scene.qrLabel).scrollIntoViewIfNeeded();
    await phone.goto(await readQrCode(laptop));
    await inspect(laptop, `${locale}-pair-code`);
    await inspect(phone, `${locale}-pair-phone`);
    await button(phone, text.reverse.continueAs.replace('{nick}', 'Mei')).click();
    await button(laptop, text.scene.approve).click();

    await expect(phone.getByText(text.account.pairedTitle)).toBeVisible();
    await inspect(phone, `${locale}-paired`);
    await button(phone, text.ways.addPasskey).click();
    await expect(phone.getByText(text.account.pairedTitle)).toHaveCount(0);
    await expect(button(phone, text.scanner.open)).toHaveClass(/primary/);
    await expect(phone.getByText(text.scene.accountTitle)).toHaveCount(0);
    await phone.goto((await server.device().newCode()).qr_url);
    await button(phone, text.confirm.confirmStay).click();
    await expect(heading(phone)).toHaveText(text.confirm.confirmedTitle);

    expect((await owner.ok('GET', '/api/passkeys')).passkeys).toHaveLength(1);
    await button(laptop, text.scene.revoke).click();
    await expect(laptop.getByText(text.scene.revoked)).toBeVisible();
    expect([(await owner.ok('GET', '/api/passkeys')).passkeys, (await owner.devices()).length]).toEqual([[], 1]);
  });
}

test("in WeChat's browser, a user with only a passkey gets the link to open elsewhere", async ({ launch, open }) => {
  const server = await launchOnLocalhost(launch);
  const permissions = ['clipboard-read', 'clipboard-write'];
  const phone = await open({ ...PHONE, userAgent: `${IPHONE} MicroMessenger/8.0.50`, permissions });
  const { qr_url } = await server.device().newCode();
  await phone.goto(qr_url);
  await expect(phone.getByText('open this in your usual browser')).toBeVisible();
  await button(phone, 'Copy the link').click();
  expect(await phone.evaluate(() => navigator.clipboard.readText())).toBe(qr_url);
  await inspect(phone, 'web-view');
});

test('a phone that is paired to an account with only a passkey is told that it needs its own', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const owner = await new Authenticator(server.origin).signUp(server.device());
  for (const [options, text] of [
    [PHONE, 'Add a passkey within 10 minutes.'],
    [{ ...PHONE, userAgent: `${IPHONE} MicroMessenger/8.0.50` }, 'Pair your usual browser instead.'],
  ]) {
    const phone = await withCookies(await open(options), await server.device().pairWith(owner), server.origin);
    await phone.goto(`${server.origin}/account`);
    await expect(phone.getByText(text)).toBeVisible();
  }

  server.env.APPROVAL_CHECK = 'never';
  await server.stop().then(() => server.start());
  const phone = await withCookies(await open(PHONE), await server.device().pairWith(owner), server.origin);
  await phone.goto(`${server.origin}/account`);
  await expect(phone.getByText('Add a passkey, and it can sign in again')).toBeVisible();
});

test('a tap reloads the page when an upgrade has removed the passkey script, but autofill does not', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const phone = await withAuthenticator(await open(PHONE));
  let [isRemoved, loads] = [true, 0];
  phone.on('load', () => loads++);
  await phone.route('**/_next/static/chunks/*.js', async (route) => {
    const script = readFileSync(join(ROOT, new URL(route.request().url()).pathname.replace('_next', '.next')), 'utf8');
    const isLibrary = script.includes('ERROR_CEREMONY_ABORTED');
    await (isLibrary && isRemoved ? route.fulfill({ status: 404 }) : route.continue());
  });
  const missed = phone.waitForResponse((response) => response.status() === 404 && response.url().endsWith('.js'));
  await phone.goto(`${server.origin}/signin`);
  await missed;
  await fillSignIn(phone, 'nobody');
  await expect(phone.getByText('The username or password is wrong.')).toBeVisible();
  expect(loads).toBe(1);

  await button(phone, 'Use a passkey').click();
  await expect.poll(() => loads).toBe(2);
  isRemoved = false;
  await signUpByPasskey(phone, server);
});
