// Groups, invitations, recovery and mail, as their users meet them.

import { MESSAGES } from '../lib/shared/i18n/messages';
import { PASSWORD } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { sleep } from '../lib/tooling/testing/processes';
import { RELAY_REFUSALS, startSmtp } from '../lib/tooling/testing/smtp';
import { test as base } from './support/apps';
import { run, scanpassCommand } from './support/command';
import { DESKTOP, expect, PHONE } from './support/fixtures';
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
import { ROOT } from './support/scanpass';
import { decodeTerminalQrCode } from './support/terminal';

const link = (page, name) => page.getByRole('link', { name, exact: true });

const test = base.extend({
  /** Starts Scanpass with a mail server, and a wiki. */
  launchWiki: ({ launch, site, owned }, use) =>
    use(async ({ allow, ...settings } = {}) => {
      const smtp = owned(await startSmtp());
      const app = {
        client_id: 'wiki',
        name: 'Wiki',
        client_secret: 's',
        redirect_uris: [`${site.url}/callback`],
        allow,
      };
      const server = await launch({ config: { apps: [app] }, SMTP_URL: smtp.url, ...settings });
      const command = (...args) => scanpassCommand(server, args);
      const wiki = new OAuthApp(server.device(), app);
      const claimsAt = async (page) => {
        await page.waitForURL(`${site.url}/callback?**`);
        return (await wiki.finish(new URL(page.url()))).claims;
      };
      const authorizeUrl = server.url + wiki.authorizePath({ scope: 'openid email groups' });
      return { server, smtp, command, claimsAt, authorizeUrl };
    }),
});

test('a phone that may not use the app switches account, while the screen keeps its code', async ({
  launchWiki,
  open,
}) => {
  const { server, command, claimsAt, authorizeUrl } = await launchWiki({ allow: ['staff'] });
  expect((await command('doctor')).stdout).toMatch(/^warn +wiki allows the unknown group "staff"/m);
  const [guest, member] = [await server.device().signUp({ nick: 'Guest' }), await server.device().signUp()];
  await command('user', 'set', member.username, '--email', 'Mei@example.com', '--groups', 'staff, ops');
  expect((await command('doctor')).stdout).not.toContain('unknown group');

  const [screen, phone] = [await open(), await withCookies(await open(PHONE), guest)];
  await screen.goto(authorizeUrl);
  const qrUrl = await readQrCode(screen);
  await phone.goto(qrUrl);
  await expect(heading(phone)).toHaveText('This account cannot use Wiki');
  await inspect(phone, 'not-allowed');
  expect(await readQrCode(screen)).toBe(qrUrl);
  await link(phone, 'Use another account').click();
  await fillSignIn(phone, member.username);
  await confirmButton(phone).click();
  expect(await claimsAt(screen)).toMatchObject({ email: 'mei@example.com', groups: ['ops', 'staff'] });
});

test('a screen adds the email that an app asks for, the phone confirms it, and the screen carries on @quick', async ({
  launchWiki,
  open,
}) => {
  const { server, smtp, claimsAt, authorizeUrl } = await launchWiki({ CHECK_SECONDS: '2' });
  const owner = await server.device().signUp({ nick: 'Mei' });
  const screen = await withCookies(await open(), await server.device().logInBy(owner));
  await screen.goto(authorizeUrl);
  await inspect(screen, 'email-offer');
  await link(screen, 'Continue without').click();
  expect(await claimsAt(screen)).not.toHaveProperty('email');

  await screen.goto(authorizeUrl);
  await screen.getByLabel('Email').fill('mei@example.com');
  await button(screen, 'Send a link to confirm').click();
  await expect(heading(screen)).toHaveText('Check your mail');
  await inspect(screen, 'email-sent');
  const mail = await smtp.next();
  const phone = await withCookies(await open(PHONE), owner);
  await phone.goto(mail.link);
  await inspect(phone, 'email-proof');
  expect((await owner.ok('GET', '/api/account')).email).toBeNull();

  await sleep(2000);
  await button(phone, 'Confirm the email').click();
  await phone.getByLabel('Password').fill(PASSWORD);
  await inspect(phone, 'fresh-check');
  await button(phone, 'Continue').click();
  await expect(heading(phone)).toHaveText('Email confirmed');
  expect(await claimsAt(screen)).toMatchObject({ email: 'mei@example.com', email_verified: true });
});

for (const [locale, colorScheme] of [
  ['en', 'light'],
  ['zh-CN', 'dark'],
]) {
  const text = MESSAGES[locale];
  test(`${locale}: invited, given an email, and recovered by mail; no visit spends a link`, async ({
    launchWiki,
    open,
  }) => {
    const { server, smtp, command } = await launchWiki({ SIGNUP: 'closed' });
    const [phone, newPhone] = [
      await open({ ...PHONE, locale, colorScheme }),
      await open({ ...PHONE, locale, colorScheme }),
    ];
    const look = (page, name) => inspect(page, `${locale}-${name}`);
    const visit = async (page, url, name) => {
      for (const method of ['HEAD', 'GET']) await server.device().call(method, url);
      await page.goto(url);
      await look(page, name);
    };

    const invitation = (await command('invite', '--groups', 'staff')).stdout.trim();
    await visit(phone, invitation, 'invitation');
    await phone.getByLabel(text.signIn.username).fill('mei');
    await phone.getByLabel(text.signIn.password, { exact: true }).fill(PASSWORD);
    await button(phone, text.signUp.submit).click();
    await expectAccountOf(phone, 'mei');
    await visit(newPhone, invitation, 'dead-link');
    await expect(heading(newPhone)).toHaveText(text.common.deadLinkTitle);
    await visit(phone, (await command('invite', '--groups', 'ops')).stdout.trim(), 'invitation-signed-in');
    await button(phone, text.signUp.acceptAs.replace('{nick}', 'mei')).click();
    await expect(phone.getByText('ops, staff')).toBeVisible();

    await button(phone, text.email.title).click();
    await phone.getByRole('textbox', { name: text.email.field, exact: true }).fill('mei@example.com');
    await button(phone, text.email.send).click();
    const mailTab = await phone.context().newPage();
    await visit(mailTab, (await smtp.next()).link, 'email-proof');
    await button(mailTab, text.email.confirm).click();
    await expect(phone.getByText('mei · mei@example.com')).toBeVisible();
    await look(phone, 'account-with-email');

    await newPhone.goto(`${server.url}/signin`);
    await link(newPhone, text.signIn.forgot).click();
    await newPhone.getByLabel(text.recovery.name).fill('mei');
    await look(newPhone, 'recovery-ask');
    await button(newPhone, text.recovery.send).click();
    await expect(heading(newPhone)).toHaveText(text.email.sentTitle);
    const mail = await smtp.next();
    expect(mail.subject).toBe(text.mail.recoverySubject);
    await visit(newPhone, mail.link, 'recovery');
    await newPhone.getByLabel(text.account.newPassword).fill('a whole new password');
    await button(newPhone, text.recovery.submit).click();
    await expect(newPhone.getByRole('checkbox', { name: 'mei@example.com' })).toBeChecked();
    await link(newPhone, text.common.toAccount).click();
    await expectAccountOf(newPhone, 'mei');
    await phone.reload();
    await expect(phone).toHaveURL(/\/login/);

    const reader = await open({ ...DESKTOP, colorScheme });
    await reader.setContent(mail.html);
    await expect(link(reader, text.mail.recoveryAction)).toHaveAttribute('href', mail.link);
    if (process.env.SCREENSHOTS) await reader.screenshot({ path: `${process.env.SCREENSHOTS}/${locale}-mail.png` });
  });
}

test('with no mail, no page offers any, and the operator still recovers an account', async ({ scanpass, open }) => {
  const owner = await scanpass.device().signUp();
  expect((await owner.get('/recover')).status).toBe(404);
  const page = await withCookies(await open(PHONE), owner);
  await page.goto(`${scanpass.url}/email`);
  await expectAccountOf(page, owner.username);
  await expect(page.getByRole('main')).not.toContainText(/mail/i);
  await page.goto(`${scanpass.url}/signin?prompt=login`);
  await expect(page.getByRole('link')).toHaveText(['Create an account']);

  await page.goto((await scanpassCommand(scanpass, ['user', 'recover', owner.username])).stdout.trim());
  await page.getByLabel('New password').fill('a whole new password');
  await button(page, 'Set the password and sign in').click();
  await link(page, 'Go to my account').click();
  await expectAccountOf(page, owner.username);
  expect(await owner.isSignedIn()).toBe(false);
});

test('the commands refuse bad input with the reason, and draw a QR code on a terminal', async ({ scanpass }) => {
  const [mei, bo] = [await scanpass.device().signUp(), await scanpass.device().signUp()];
  const command = (...args) => scanpassCommand(scanpass, args);
  const email = `${mei.username}@example.com`;
  await command('user', 'set', mei.username, '--email', email, '--groups', 'a,b');
  const refusals = [
    [['user', 'set', bo.username, '--groups', 'a', '--email', email], `Another account, ${mei.username}, already has`],
    [['user', 'set', bo.username, '--groups', 'everyone'], 'stands for every account'],
    [['invite', '--uses', '0'], 'uses must be a whole number from 1'],
  ];
  for (const [args, reason] of refusals)
    expect(await command(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect((await bo.ok('GET', '/api/account')).groups).toEqual([]);
  await command('user', 'set', mei.username, '--groups', '');
  expect(await mei.ok('GET', '/api/account')).toMatchObject({ email, groups: [] });

  test.skip(process.platform !== 'linux', 'This needs the "script" of util-linux');
  const { stdout } = await run(
    'script',
    ['-qec', `"${process.execPath}" "${ROOT}dist/scanpass.js" invite`, '/dev/null'],
    {
      cwd: scanpass.folder,
      env: scanpass.env,
    },
  );
  expect(decodeTerminalQrCode(stdout)).toBe(/http\S+/.exec(stdout)[0]);
});

test('a verification link leads a signed-out person to a sign-in, and works only for the account that asked', async ({
  launchWiki,
  open,
}) => {
  const { server, smtp } = await launchWiki();
  const [asker, other] = [await server.device().signUp(), await server.device().signUp()];
  await asker.ok('PUT', '/api/account/email', { email: 'mei@example.com' });
  const phone = await open(PHONE);
  await phone.goto((await smtp.next()).link);
  await expect(phone.getByText('sign in to the account that asked for it')).toBeVisible();
  await inspect(phone, 'email-sign-in');
  await fillSignIn(phone, other.username);
  await expect(heading(phone)).toHaveText('This link is for another account');
  await link(phone, 'Use another account').click();
  await fillSignIn(phone, asker.username);
  await button(phone, 'Confirm the email').click();
  await expect(heading(phone)).toHaveText('Email confirmed');
});

test('a pending email that the mail server rejects says so, and can be cancelled', async ({ launchWiki, open }) => {
  const { server, smtp } = await launchWiki();
  smtp.refusal = RELAY_REFUSALS.postfixNoUser;
  const phone = await withCookies(await open(PHONE), await server.device().signUp());
  const rejection = phone.getByText('The mail server rejected the mail to typo@example.com.');
  await phone.goto(`${server.url}/email`);
  await phone.getByLabel('Email').fill('typo@example.com');
  await button(phone, 'Send a link to confirm').click();
  await expect(rejection).toBeVisible();
  await inspect(phone, 'email-rejected');

  await phone.goto(`${server.url}/account#email`);
  await expect(rejection).toBeVisible();
  await inspect(phone, 'account-email-rejected');
  await button(phone, 'Cancel').click();
  await expect(rejection).toHaveCount(0);
});
