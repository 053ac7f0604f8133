import { expect, test } from 'vitest';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { changeUser } from '@/lib/core/user-admin/operations';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { startWithApps } from '@/lib/tooling/testing/oauth';
import { createRecovery } from './links';

const password = 'a whole new password';
const redeem = (device, token, more) => device.post('/api/recovery/redeem', { token, password, ...more });
const issue = async (db, userId) => (await createRecovery(db, userId)).split('/').pop();

describeEachDatabase('recovery', (fresh) => {
  test('works once, sets the password, and ends every other session, token and link', async () => {
    const { device, shop, services } = await startWithApps(await fresh());
    const owner = await device().signUp();
    const [screen, tokens] = [await device().logInBy(owner), await shop.logIn(owner)];
    const [token, spare] = [await issue(services.db, owner.user.id), await issue(services.db, owner.user.id)];
    expect((await redeem(device(), token, { password: 'short' })).body.field).toBe('password');

    const phones = [device(), device(), device()];
    expect(await tally(3, (index) => redeem(phones[index], token))).toEqual({ 200: 1, '410 expired': 2 });
    expect((await Promise.all([...phones, owner, screen].map((one) => one.isSignedIn()))).filter(Boolean)).toHaveLength(
      1,
    );
    expect([(await shop.userinfo(tokens)).status, outcome(await redeem(device(), spare))]).toEqual([
      401,
      '410 expired',
    ]);
    const signIn = async (password) =>
      (await device().post('/api/session', { username: owner.username, password })).status;
    expect([await signIn(PASSWORD), await signIn(password)]).toEqual([401, 200]);
  });

  test('an account that came by a provider chooses a username, and a refusal spends nothing', async () => {
    const { device, services } = await startWithApps(await fresh());
    const other = await device().signUp();
    await services.db.insertInto('users').values({ id: 'outside', nick: 'Mei', avatar: '/a', created_at: 1 }).execute();
    const token = await issue(services.db, 'outside');
    expect((await redeem(device(), token)).body).toMatchObject({ code: 'invalid_request', field: 'username' });
    expect(outcome(await redeem(device(), token, { username: other.username }))).toBe('409 username_taken');
    await redeem(device(), token, { username: 'Mei' });
    expect((await device().ok('POST', '/api/session', { username: 'mei', password })).user.id).toBe('outside');
  });
});

test('the answer is the same whether or not the account exists, and only an owner gets a mail', async () => {
  const { device, smtp, withEmail, settled, services } = await startWithMail();
  const [owner, disabled, bare] = [
    await withEmail('mei@example.com'),
    await withEmail('bo@example.com'),
    await device().signUp(),
  ];
  await changeUser(services, BY_COMMAND, disabled.user, { disabled: true });
  await device().signUp({ username: 'mei@example.com' });
  const names = [owner.username, 'MEI@example.com', disabled.username, bare.username, 'nobody', 'nobody@example.com'];
  for (const name of names)
    expect(await device().post('/api/recovery', { name })).toMatchObject({ status: 202, body: {} });
  await settled();
  expect(smtp.mails.map(({ recipients, text }) => [recipients[0], text.includes(owner.username)])).toEqual(
    Array(2).fill(['mei@example.com', true]),
  );
  expect((await redeem(device(), smtp.mails[0].token)).body.user.id).toBe(owner.user.id);
  for (const name of [owner.username, 'nobody']) {
    expect(await tally(5, () => device().post('/api/recovery', { name }))).toEqual({ 202: 4, '429 rate_limited': 1 });
  }
});

test('a mailed link dies after an hour, when all sessions are revoked, and when the email changes', async () => {
  const { device, smtp, withEmail, services } = await startWithMail();
  const owner = await withEmail('mei@example.com');
  for (const end of [
    () => skipSeconds(3601),
    async () => (await owner.signInAs(owner)).ok('DELETE', '/api/sessions'),
    () => setEmail(services.db, owner.user.id, 'new@example.com', 'operator'),
  ]) {
    await device().post('/api/recovery', { name: owner.username });
    const { token } = await smtp.next();
    await end();
    expect(outcome(await redeem(device(), token))).toBe('410 expired');
  }
});

test('a mailed link outlasts a sign-out of all others that a thief could have made', async () => {
  const { device, smtp, withEmail } = await startWithMail();
  const owner = await withEmail('mei@example.com');
  skipSeconds(301);
  await device().post('/api/recovery', { name: owner.username });
  const { token } = await smtp.next();
  await owner.ok('DELETE', '/api/sessions');
  expect(outcome(await redeem(device(), token))).toBe('200');
});
