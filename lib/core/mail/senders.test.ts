import { expect, onTestFinished, test, vi } from 'vitest';
import { createLink } from '@/lib/core/links/one-time-links';
import { SECURE_PAGE } from '@/lib/platform/http/page-links';
import { deliverDue } from '@/lib/platform/outbox/dispatch';
import { messageType } from '@/lib/platform/outbox/message-types';
import { checkMail } from '@/lib/runtime/doctor/check-deliveries';
import { column } from '@/lib/shared/events';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { MAIL_SENDERS } from './senders';

const afterAttempts = (outbox, count) => vi.waitUntil(async () => (await outbox())[0]?.attempts >= count, 20_000);

test("an owner hears of a new network once, in their own language and not the screen's", async () => {
  const { device, smtp, withEmail, settled } = await startWithMail({
    MAIL_FROM: '示例 <login@example.com>',
    NUMBER_MATCH: 'never',
  });
  const owner = await withEmail('mei@example.com', { 'accept-language': 'zh-CN' });
  await device().signInAs(owner);
  for (const address of ['2001:db8::1', '2001:db8::2']) {
    await device(address, { 'user-agent': WINDOWS_CHROME, 'accept-language': 'en' }).logInBy(owner, { stay: true });
  }
  await settled();
  expect(smtp.mails).toMatchObject([
    {
      from: { name: '示例', address: 'login@example.com' },
      recipients: ['mei@example.com'],
      subject: '你的账号在新的网络登录',
      text: expect.stringMatching(/Chrome · Windows.*2001:db8::1/),
      link: 'http://127.0.0.1:3000/account/secure',
    },
  ]);
});

test('every kind of mail that a release left in the outbox is delivered', async () => {
  const { services, smtp, withEmail, settled } = await startWithMail();
  const { user, username } = await withEmail('mei@example.com');
  const userId = user.id;
  const terms = { email: 'new@example.com', needsOwner: false };
  const { id: linkId } = await createLink(services.db, 'email', { userId, terms, lifetimeMs: 60_000 });
  const signIn = { user_id: userId, via: 'qr', device: 'Chrome · Windows', address: '203.0.113.1', created_at: 1 };
  for (const [kind, payload, to, path, words] of [
    ['email_proof', { linkId, locale: 'en' }, 'new', '/email/', 'Someone asked to add'],
    ['way_added', { userId, via: 'passkey' }, 'mei', SECURE_PAGE, 'A passkey was added'],
    ['password_changed', { userId }, 'mei', '/recover', 'The password of your account'],
    ['email_changed', { userId, former: 'old@example.com' }, 'old', SECURE_PAGE, 'no longer uses'],
    ['new_network', signIn, 'mei', SECURE_PAGE, 'Chrome · Windows signed in'],
    ['recovery', { name: username, locale: 'en' }, 'mei', '/recover/', username],
  ]) {
    await messageType(kind).post(services.db, payload);
    await deliverDue(services, MAIL_SENDERS);
    await settled();
    expect(smtp.mails.splice(0), kind).toMatchObject([
      { recipients: [`${to}@example.com`], link: expect.stringContaining(path), text: expect.stringContaining(words) },
    ]);
  }
});

test('rows that store the same kind of mail agree on it, since one sender serves them all', () => {
  const described = column('mail').map(({ kind, template, to, link, limit }) => [kind, template, to, link, limit]);
  expect(new Set(described.map(String)).size).toBe(new Set(described.map(([kind]) => kind)).size);
});

test('notices beyond the limit wait for the next hour', async () => {
  const { device, smtp, withEmail, outbox } = await startWithMail({ NUMBER_MATCH: 'never' });
  const owner = await withEmail('mei@example.com');
  for (let host = 1; host <= 11; host++) await device(`203.0.113.${host}`).logInBy(owner);
  await vi.waitFor(async () => {
    expect((await outbox()).map(({ due_at }) => due_at > Date.now() + 3_000_000)).toEqual([true]);
  }, 20_000);
  expect(smtp.mails).toHaveLength(10);
});

describeEachDatabase('a mail server that is away', (fresh) => {
  test('holds up no login, and gets each mail once when it is back, after a restart and with nodes racing', async () => {
    const [folder, settings] = [tempFolder(), await fresh()];
    onTestFinished(() => removeFolder(folder));
    const { device, smtp, withEmail, outbox, services } = await startWithMail(settings, folder);
    const owner = await withEmail('old@example.com');
    await smtp.stop();
    await device('203.0.113.1').signInAs(owner);
    await owner.ok('PUT', '/api/account/email', { email: 'new@example.com' });
    await vi.waitUntil(async () => (await outbox()).every(({ attempts }) => attempts > 0), 20_000);
    await services.close();

    skipSeconds(5 * 3600);
    await smtp.start();
    const after = await startWithMail(settings, folder, smtp);
    await Promise.all([1, 2, 3].map(() => deliverDue(after.services, MAIL_SENDERS)));
    await after.settled();
    expect(smtp.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(['new@example.com', 'old@example.com']);
    const { token } = smtp.mails.find(({ link }) => link.includes('/email/'));
    await Object.assign(after.device(), { cookies: owner.cookies }).ok('POST', '/api/account/email/confirm', { token });
  });
});

test('a login completes while the mail server says nothing', async () => {
  const { device, smtp, withEmail, outbox } = await startWithMail();
  const owner = await withEmail('mei@example.com');
  smtp.hangs = true;
  await device('203.0.113.1').signInAs(owner);
  await afterAttempts(outbox, 1);
  expect(await (await device('203.0.113.2').signInAs(owner)).isSignedIn()).toBe(true);
  expect([smtp.mails.length, (await outbox()).length]).toEqual([0, 2]);
});

test.for([
  ['451 4.3.0 Try later', 1],
  ['554 5.7.1 Relay denied', 1],
  ['550 5.1.1 No such mailbox', 0],
])('after "%s", %i mails arrive in the end', async ([refusal, count]) => {
  const { device, smtp, withEmail, outbox, settled } = await startWithMail();
  smtp.refusal = refusal;
  await device('203.0.113.1').signInAs(await withEmail('mei@example.com'));
  await (count > 0 ? afterAttempts(outbox, 2) : settled());
  smtp.refusal = undefined;
  await settled();
  expect(smtp.mails).toHaveLength(count);
});

test('doctor signs in to the mail server, and names a wrong password without showing it', async () => {
  const { smtp, services } = await startWithMail();
  const check = async (SMTP_URL) =>
    (await checkMail({ ...services.settings, SMTP_URL, MAIL_FROM: 'a@example.com' }))[0];
  expect((await check(smtp.url)).level).toBe('ok');
  const wrong = await check(smtp.url.replace(/:p.*@/, ':hunter2@'));
  expect([wrong.level, /Check the username and the password/.test(wrong.text), wrong.text.includes('hunter2')]).toEqual(
    ['fail', true, false],
  );
  expect((await check(smtp.url.replace('smtp:', 'smtps:'))).text).toContain('wants smtp://');
});
