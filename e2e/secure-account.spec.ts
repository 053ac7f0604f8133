import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { Authenticator } from '../lib/tooling/testing/authenticator';
import { outcome, PASSWORD, WINDOWS_CHROME } from '../lib/tooling/testing/device';
import { scanpassCommand } from './support/command';
import { inspectEveryVariant, openConsole } from './support/console';
import { expect, PHONE, test } from './support/fixtures';
import { button, expectAccountOf, fillSignIn, heading, inspect, withCookies } from './support/pages';
import { launchOnLocalhost, withAuthenticator } from './support/passkeys';

const INTRUDER = { 'x-forwarded-for': '133.11.0.1', 'user-agent': WINDOWS_CHROME };
const box = (page, name) => page.getByRole('checkbox', { name });

/** Someone has learned the owner's password, and has added a passkey. */
async function intrusion(launch) {
  const server = await launchOnLocalhost(launch, { TRUST_PROXY: '1' });
  const owner = await server.device().signUp({ username: 'mei' });
  await scanpassCommand(server, ['user', 'set', 'mei', '--email', 'mei@example.com']);
  const [intruder, key] = [await server.device(INTRUDER).signInAs(owner), new Authenticator(server.origin)];
  await key.addTo(intruder);
  const isOut = async () => !(await intruder.isSignedIn()) && (await key.signIn(server.device())).status === 401;
  return { server, owner, isOut };
}

test('from "This wasn’t me", an owner revokes what is new and changes the password @quick', async ({
  launch,
  open,
}) => {
  const { server, owner, isOut } = await intrusion(launch);
  const phone = await open(PHONE);
  await phone.goto(`${server.origin}/account/secure`);
  await inspect(phone, 'secure-sign-in');
  await fillSignIn(phone, 'mei');
  await phone.getByRole('link', { name: 'Go to my account' }).click();
  await button(phone, 'Recent activity').click();
  await expect(phone.getByText('Passkey added')).toBeVisible();
  await inspect(phone, 'account-activity');
  await phone.getByRole('link', { name: 'This wasn’t me' }).click();

  await expect(
    box(phone, /^Passkey: Chrome · Windows New Chrome on Windows, in Japan 133\.11\.0\.1/),
  ).not.toBeChecked();
  await expect(box(phone, /mei@example\.com/)).toBeChecked();
  await expect(box(phone, /This device/)).toBeDisabled();
  await expect(box(phone, /^Password .*someone else may know it/)).not.toBeChecked();
  await phone.getByLabel('New password').fill(PASSWORD);
  await button(phone, 'Revoke the rest').click();
  await expect(phone.getByText('That is the old password.')).toBeVisible();
  await phone.getByLabel('New password').fill('nobody else knows this');
  await inspect(phone, 'secure');
  await button(phone, 'Revoke the rest').click();
  await expect(heading(phone)).toHaveText('Your account is secured');
  expect(await isOut()).toBe(true);
  await expect(server.device().signInAs(owner)).rejects.toThrow('wrong_credentials');
  await phone.getByRole('link', { name: 'Go to my account' }).click();
  await expect(heading(phone)).toHaveText('mei');
});

test('a screen that was signed in by QR code has to sign in before it sees the list', async ({ scanpass, open }) => {
  const owner = await scanpass.device().signUp();
  const page = await withCookies(await open(), await scanpass.device().logInBy(owner));
  await page.goto(`${scanpass.url}/account`);
  await page.getByRole('link', { name: 'Secure my account' }).click();
  await fillSignIn(page, owner.username);
  await expect(heading(page)).toHaveText('Secure my account');
});

test('recovery keeps only the email that is ticked, and ends on the list', async ({ launch, open }) => {
  const { server, isOut } = await intrusion(launch);
  const phone = await open(PHONE);
  await phone.goto((await scanpassCommand(server, ['user', 'recover', 'mei'])).stdout.trim());
  await expect(box(phone, /mei@example\.com/)).not.toBeChecked();
  await inspect(phone, 'recovery-keep');
  await phone.getByLabel('New password').fill(PASSWORD);
  await button(phone, 'Set the password and sign in').click();
  await expect(phone.getByText('Your account is recovered')).toBeVisible();
  await expect(phone.getByRole('checkbox')).toHaveCount(2);
  await inspect(phone, 'secure-recovered');
  expect(await isOut()).toBe(true);
});

test('a URL alone does not make the page say that the account was recovered', async ({ launch, open }) => {
  const { server, owner } = await intrusion(launch);
  const phone = await withCookies(await open(PHONE), owner, server.origin);
  await phone.goto(`${server.origin}/account/secure?recovered=1`);
  await expect(box(phone, /^Passkey/)).not.toBeChecked();
  await expect(phone.getByText('Your account is recovered')).toHaveCount(0);
});

test('an operator secures an account in the console', async ({ launch, open }) => {
  const { server, isOut } = await intrusion(launch);
  const { page } = await openConsole(server, open, '/admin/people');
  await page.getByRole('button', { name: /mei@example\.com/ }).click();
  await button(page, 'Review access').click();
  await inspectEveryVariant(page, 'console-secure');
  await button(page, 'Revoke the rest').click();
  await page.getByRole('button', { name: /revoke the rest/ }).click();
  await expect(page.getByRole('group', { name: 'Recovery link' })).toContainText('/recover/');
  expect(await isOut()).toBe(true);
});

test('the command lists first, refuses a mistyped id, and then revokes', async ({ launch }) => {
  const { server, owner, isOut } = await intrusion(launch);
  const secure = (...words) => scanpassCommand(server, ['user', 'secure', 'mei', ...words]);
  const { stdout: list } = await secure();
  expect(list).toMatch(/^\w{16} {2}new {2}passkey +"Chrome · Windows", Chrome · Windows, 133\.11\.0\.1, 20/m);
  for (const keep of ['0123', '']) expect((await secure('--keep', keep)).status).toBe(1);
  expect(await isOut()).toBe(false);

  const [password] = /^\w+(?= +password)/m.exec(list);
  expect((await secure('--keep', password)).stdout).toMatch(/^Secured mei\. Revoked: \d\. Kept: 1\.\n$/);
  expect(await isOut()).toBe(true);
  await server.device().signInAs(owner);
  const token = /\/recover\/(\S+)/.exec((await secure('--keep', 'none')).stdout)[1];
  expect(outcome(await server.device().post('/api/recovery/redeem', { token, password: PASSWORD }))).toBe('200');
});

test('after losing the first phone, the ticks as they are keep the passkey just used, and not the lost one', async ({
  launch,
  open,
}) => {
  const server = await launchOnLocalhost(launch);
  const lostKey = new Authenticator(server.origin);
  const lost = await lostKey.signUp(server.device());
  const phone = await withAuthenticator(await open(PHONE));
  await withCookies(phone, await server.device().pairWith(lost), server.origin);
  await phone.goto(`${server.origin}/account`);
  await button(phone, 'Add a passkey').click();
  await expect(phone.getByText('This phone is paired.')).toHaveCount(0);
  // The pairing can no longer be undone.
  const file = new DatabaseSync(join(server.env.DATA_DIR, 'scanpass.db'), { timeout: 5000 });
  file.exec('update sessions set settles_at = 0');
  file.close();

  // The virtual authenticator answers the sign-in page's autofill.
  await phone.goto(`${server.origin}/account/secure`);
  await expect(box(phone, /^Passkey.*This device/)).toBeChecked();
  await inspect(phone, 'secure-lost-phone');
  await button(phone, 'Revoke the rest').click();
  await expect(heading(phone)).toHaveText('Your account is secured');
  expect([await lost.isSignedIn(), outcome(await lostKey.signIn(server.device()))]).toEqual([
    false,
    '401 wrong_credentials',
  ]);
  await phone.context().clearCookies();
  await phone.goto(`${server.origin}/signin`);
  await expectAccountOf(phone, lost.username);
});
