import { describe, expect, test, vi } from 'vitest';
import { normalizeEmail } from '@/lib/core/mail/addresses/emails';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { startWithApps } from '@/lib/tooling/testing/oauth';
import { RELAY_REFUSALS } from '@/lib/tooling/testing/smtp';

const ask = (device, email) => device.call('PUT', '/api/account/email', { email });
const confirm = async (device, { token }) => outcome(await device.post('/api/account/email/confirm', { token }));
const accountOf = (device) => device.ok('GET', '/api/account');
const scope = 'openid email';

test('an email address has one spelling', () => {
  expect(normalizeEmail(' Ｍei＠例子.Example ')).toBe('mei@xn--fsqu00a.example');
});

describeEachDatabase('an email address', (fresh) => {
  test('counts once its link is tapped, belongs to one account, and reserves nothing before', async () => {
    const { device, smtp, shop, outbox } = await startWithMail(await fresh());
    const [squatter, owner] = [
      await device().signUp(),
      await device('127.0.0.1', { 'accept-language': 'zh' }).signUp(),
    ];
    await ask(squatter, 'mei@example.com');
    const squatters = await smtp.next();
    expect(outcome(await ask(owner, ' Mei@Example.com'))).toBe('202');
    const stored = JSON.stringify(await outbox());
    const mail = await smtp.next();
    expect(mail).toMatchObject({
      recipients: ['mei@example.com'],
      subject: '请确认你的邮箱地址',
      html: expect.stringContaining(mail.link),
    });
    expect(stored).not.toContain(mail.token);
    expect(await accountOf(owner)).toMatchObject({ email: null, pending_email: 'mei@example.com' });
    expect((await shop.logIn(owner, { scope, prompt: 'none' })).claims).not.toHaveProperty('email');

    expect(await confirm(owner, squatters)).toBe('403 forbidden');
    // As a mail filter would, or the owner of the mailbox on another device.
    expect(await confirm(device(), squatters)).toBe('401 unauthenticated');
    expect([await confirm(owner, mail), await confirm(owner, mail)]).toEqual(['200', '410 expired']);
    expect(await confirm(squatter, squatters)).toBe('409 email_taken');
    expect((await accountOf(squatter)).pending_email_state).toBe('taken');
    expect((await shop.logIn(owner, { scope })).claims).toMatchObject({
      email: 'mei@example.com',
      email_verified: true,
    });
  });
});

test('a pending email says what became of its mail, and can be cancelled', async () => {
  const { device, smtp, withEmail } = await startWithMail();
  const owner = await withEmail('old@example.com');
  const becomes = (state) =>
    vi.waitFor(async () => expect((await accountOf(owner)).pending_email_state).toBe(state), 10_000);
  smtp.refusal = RELAY_REFUSALS.postfixNoUser;
  await ask(owner, 'typo@example.com');
  await becomes('rejected');
  smtp.refusal = RELAY_REFUSALS.greylisting;
  await ask(owner, 'new@example.com');
  await becomes('delayed');
  smtp.refusal = undefined;
  await becomes('sent');

  const screen = await device().logInBy(owner);
  expect(outcome(await screen.delete('/api/account/email/pending'))).toBe('403 sign_in_required');
  await owner.ok('DELETE', '/api/account/email/pending');
  expect(await accountOf(owner)).toMatchObject({ email: 'old@example.com', pending_email: null });
  expect(await confirm(owner, await smtp.next())).toBe('410 expired');
});

test('a change needs re-authentication, and the former email address hears of it', async () => {
  const { smtp, withEmail } = await startWithMail();
  const owner = await withEmail('old@example.com');
  skipSeconds(301);
  expect([await ask(owner, 'new@example.com'), await owner.delete('/api/account/email')].map(outcome)).toEqual(
    Array(2).fill('403 check_required'),
  );
  expect(outcome(await owner.post('/api/session/check', { password: 'wrong' }))).toBe('401 wrong_credentials');
  expect(outcome(await owner.post('/api/session/check', { password: PASSWORD }))).toBe('204');
  await ask(owner, 'new@example.com');
  await confirm(owner, await smtp.next());
  expect(await smtp.next()).toMatchObject({
    recipients: ['old@example.com'],
    subject: 'Your email address was changed',
  });
  await owner.ok('DELETE', '/api/account/email');
  expect([(await accountOf(owner)).email, (await smtp.next()).recipients]).toEqual([null, ['new@example.com']]);
});

test('a screen may suggest the first email, but only a full session can confirm it', async () => {
  const { device, smtp } = await startWithMail();
  const owner = await device().signUp();
  const screen = await device().logInBy(owner);
  await ask(screen, 'mei@example.com');
  const mail = await smtp.next();
  expect([await confirm(device(), mail), await confirm(screen, mail), await confirm(owner, mail)]).toEqual([
    '401 unauthenticated',
    '403 sign_in_required',
    '200',
  ]);
  expect(outcome(await ask(screen, 'other@example.com'))).toBe('403 sign_in_required');
});

test('a link dies after an hour, with a newer one, and when all sessions are revoked', async () => {
  const { device, smtp } = await startWithMail({ CHECK_SECONDS: '86400' });
  const owner = await device().signUp();
  for (const end of [() => skipSeconds(3601), () => owner.delete('/api/sessions'), () => ask(owner, 'b@example.com')]) {
    await ask(owner, 'a@example.com');
    const mail = await smtp.next();
    await end();
    expect(await confirm(owner, mail)).toBe('410 expired');
  }
});

test('what is not one email address is refused, and asking is limited', async () => {
  const { device } = await startWithMail();
  const [owner, other] = [await device().signUp(), await device().signUp()];
  for (const email of [
    '',
    'mei',
    'a@b',
    'a@example.com, b@example.com',
    'a@example.com\r\nBcc: b@example.com',
    'A <a@example.com>',
    'a%b@example.com',
  ]) {
    expect((await ask(owner, email)).body, email).toMatchObject({ code: 'invalid_request', field: 'email' });
  }
  expect(await tally(6, () => ask(owner, 'a@example.com'))).toEqual({ 202: 5, '429 rate_limited': 1 });
  expect(
    [await ask(owner, 'b@example.com'), await ask(other, 'a@example.com'), await ask(other, 'b@example.com')].map(
      outcome,
    ),
  ).toEqual(['429 rate_limited', '429 rate_limited', '202']);
});

describe('an app that asks for an email', () => {
  test('stops once at the offer, also after a new login, and never with prompt=none', async () => {
    const { device, shop } = await startWithMail();
    const browser = await device().signUp();
    const offer = await shop.begin(browser, { scope });
    expect(offer.pathname).toBe('/email');
    expect((await shop.finish(await shop.resume(browser, offer))).claims.sub).toBe(browser.user.id);

    const login = await shop.begin(browser, { scope, prompt: 'login' });
    await browser.signInAs(browser);
    skipSeconds(2);
    const afterLogin = await shop.resume(browser, login);
    expect([afterLogin.pathname, (await shop.resume(browser, afterLogin)).pathname]).toEqual(['/email', '/callback']);

    const tv = await device('127.0.0.1', { 'user-agent': 'Tizen TV' }).logInBy(browser);
    const passing = [
      await shop.begin(browser, { scope, prompt: 'none' }),
      await shop.begin(browser),
      await shop.begin(tv, { scope }),
    ];
    expect(passing.map(({ searchParams }) => searchParams.has('code'))).toEqual([true, true, true]);
  });

  test('is named to the phone, for a widget and a device grant', async () => {
    const { device, tvApp, withEmail } = await startWithMail();
    const codes = async () => [
      await device().newCode({ client_id: 'shop', scope }),
      (await tvApp.post('device', { scope })).body,
      await tvApp.newDeviceCode(),
    ];
    const asked = async (phone) =>
      Promise.all((await codes()).map(async (code) => (await phone.scan(code)).body.asks_email));
    expect(await asked(await device().signUp())).toEqual([true, true, undefined]);
    expect(await asked(await withEmail('mei@example.com'))).toEqual([undefined, undefined, undefined]);
  });

  test('goes straight on when there is no mail, and nothing is queued', async () => {
    const { device, shop, services } = await startWithApps();
    const browser = await device().signUp();
    expect((await shop.begin(browser, { scope })).searchParams.has('code')).toBe(true);
    expect(
      [await ask(browser, 'a@example.com'), await device().post('/api/recovery', { name: 'a' })].map(outcome),
    ).toEqual(Array(2).fill('404 not_found'));
    expect(await services.db.selectFrom('outbox').selectAll().execute()).toEqual([]);
  });
});
