// The server has done the work, but its answer never arrives. The next tap must say what happened.

import { PASSWORD } from '../lib/tooling/testing/device';
import { startSmtp } from '../lib/tooling/testing/smtp';
import { scanpassCommand } from './support/command';
import { expect, PHONE, test } from './support/fixtures';
import { button, expectAccountOf, heading, inspect, withCookies } from './support/pages';
import { launchOnLocalhost, withAuthenticator } from './support/passkeys';

const NEW_PASSWORD = 'nobody else knows this';

/** Not by `route.fetch`, which would hand the browser the answer's cookies. */
async function tapAndLoseAnswer(page, name, path) {
  const lose = async (route, request) => {
    const init = { method: request.method(), headers: await request.allHeaders(), body: request.postData() };
    expect((await fetch(request.url(), init)).ok).toBe(true);
    await route.abort();
  };
  await page.route(`**${path}`, lose, { times: 1 });
  await button(page, name).click();
  await expect(page.getByText('No connection')).toBeVisible();
}

async function tapTwice(page, name, path) {
  await tapAndLoseAnswer(page, name, path);
  await button(page, name).click();
}

async function signedInAt(open, server, path) {
  const owner = await server.device().signUp();
  const page = await withCookies(await open(PHONE), owner);
  await page.goto(server.url + path);
  return { owner, page };
}

const invite = async (server) => (await scanpassCommand(server, ['invite', '--groups', 'staff'])).stdout.trim();

test('securing the account, with a new password or without', async ({ scanpass, open }) => {
  const { owner, page } = await signedInAt(open, scanpass, '/account/secure');
  await page.getByRole('checkbox', { name: /^Password/ }).uncheck();
  await page.getByLabel('New password').fill(NEW_PASSWORD);
  for (let round = 0; round < 2; round++) {
    await tapTwice(page, 'Revoke the rest', '/api/account/secure');
    await expect(heading(page)).toHaveText('Your account is secured');
    await page.reload();
  }
  await expect(heading(page)).toHaveText('Secure my account');
  expect(await owner.isSignedIn()).toBe(false);
});

test('changing the password, and deleting the account', async ({ scanpass, open }) => {
  const { page } = await signedInAt(open, scanpass, '/account#ways');
  await button(page, 'Edit Password').click();
  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill(NEW_PASSWORD);
  await tapTwice(page, 'Change password', '/api/account/password');
  await expect(page.getByText('Password changed. Your other')).toBeVisible();

  await button(page, 'Delete account').click();
  await page.getByLabel('Your password, to confirm').fill(NEW_PASSWORD);
  await button(page, 'Delete for good').click();
  await tapTwice(page, 'Yes, delete it', '/api/account');
  await expect(page).toHaveURL(`${scanpass.url}/login`);
});

test('confirming an email, also after a reload', async ({ launch, owned, open }) => {
  const smtp = owned(await startSmtp());
  const { owner, page } = await signedInAt(open, await launch({ SMTP_URL: smtp.url }), '/account');
  await owner.ok('PUT', '/api/account/email', { email: 'mei@example.com' });
  await page.goto((await smtp.next()).link);
  await tapTwice(page, 'Confirm the email', '/api/account/email/confirm');
  await expect(heading(page)).toHaveText('Email confirmed');
  await page.reload();
  await expect(page.getByText('Your account’s confirmed email address is mei@example.com.')).toBeVisible();
  await inspect(page, 'email-link-spent');
});

test('signing up by an invitation, taking another, and recovering', async ({ scanpass, open }) => {
  const page = await open(PHONE);
  await page.goto(await invite(scanpass));
  await page.getByLabel('Username').fill('invited');
  await page.getByLabel('Password').fill(PASSWORD);
  await tapTwice(page, 'Create account', '/api/accounts');
  await expectAccountOf(page, 'invited');

  await page.goto(await invite(scanpass));
  await tapTwice(page, 'Accept as invited', '/api/account/invitation');
  await expectAccountOf(page, 'invited');

  await page.goto((await scanpassCommand(scanpass, ['user', 'recover', 'invited'])).stdout.trim());
  await page.getByLabel('New password').fill(NEW_PASSWORD);
  await tapTwice(page, 'Set the password and sign in', '/api/recovery/redeem');
  await expect(page.getByText('Your account is recovered')).toBeVisible();
});

test('signing up and recovering by a passkey, which is not made twice', async ({ launch, open }) => {
  const server = await launchOnLocalhost(launch);
  const page = await withAuthenticator(await open(PHONE));
  await page.goto(`${server.origin}/signup`);
  await page.getByLabel('Username').fill('mei');
  await tapTwice(page, 'Use a passkey', '/api/accounts');
  await expectAccountOf(page, 'mei');

  await page.goto((await scanpassCommand(server, ['user', 'recover', 'mei'])).stdout.trim());
  await tapTwice(page, 'Make a new passkey', '/api/recovery/redeem');
  await expect(page.getByText('Your account is recovered')).toBeVisible();
});
