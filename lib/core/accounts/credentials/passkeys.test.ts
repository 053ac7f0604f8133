import { expect, test } from 'vitest';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { createInvitation, invitationTerms } from '@/lib/core/links/invitations';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { createRecovery } from '@/lib/core/recovery/links';
import { changeUser } from '@/lib/core/user-admin/operations';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { startWithApps } from '@/lib/tooling/testing/oauth';

const REFUSED = '401 wrong_credentials';
const namesOf = async (device) => (await device.ok('GET', '/api/passkeys')).passkeys.map(({ name }) => name);

test.for([
  ['https://login.example', undefined],
  ['http://localhost:3000', undefined],
  ['http://login.localhost', undefined],
  ['http://login.example', 'plain http'],
  ['http://notlocalhost', 'plain http'],
  ['https://192.168.1.5', 'IP address'],
  ['http://[::1]:3000', 'IP address'],
])('the obstacle to passkeys at %s: %s', ([PUBLIC_URL, reason]) => {
  expect(whyNoPasskeys({ PUBLIC_URL })).toEqual(reason && expect.stringContaining(reason));
});

test('where they cannot work, the API says why', async () => {
  const { body } = await (await startInProcess()).device().post('/api/session/options');
  expect(body).toMatchObject({ code: 'not_found', detail: expect.stringContaining('IP address') });
});

describeEachDatabase('passkeys', (fresh) => {
  test('make an account with no password, by an invitation too, and sign in to it', async () => {
    const { device, shop, services } = await startWithApps({ ...WITH_PASSKEYS, SIGNUP: 'closed', ...(await fresh()) });
    expect(outcome(await device().post('/api/accounts/options', { username: 'mei' }))).toBe('403 forbidden');
    const invitation = (await createInvitation(services.db, '', invitationTerms.parse({ uses: 2 }))).split('=')[1];
    const key = new Authenticator();
    const owner = await key.signUp(device(), { username: 'mei', invitation });
    expect(outcome(await device().post('/api/accounts/options', { username: 'Mei', invitation }))).toBe(
      '409 username_taken',
    );
    expect(await owner.ok('GET', '/api/account')).toMatchObject({ username: 'mei', has_password: false });
    expect(outcome(await device().post('/api/session', { username: 'mei', password: '' }))).toBe(REFUSED);

    const other = device();
    expect((await key.signIn(other)).body).toMatchObject({ via: 'passkey', user: owner.user });
    expect((await shop.logIn(other)).claims.amr).toEqual(['passkey']);
    await changeUser(services, BY_COMMAND, owner.user, { disabled: true });
    expect(outcome(await key.signIn(other))).toBe('403 account_disabled');
  });

  test('the last sign-in method stays, also when all are removed at once', async () => {
    const { device } = await startInProcess({ ...WITH_PASSKEYS, ...(await fresh()) });
    const [owner, keys] = [await device().signUp(), [new Authenticator(), new Authenticator()]];
    for (const key of keys) await key.addTo(owner);
    const paths = ['/api/account/password', ...keys.map(({ id }) => `/api/passkeys/${id}`)];
    expect(await tally(3, (index) => owner.delete(paths[index]))).toEqual({ 204: 2, '409 last_way_in': 1 });
  });

  test('one answer signs in once, however many send it', async () => {
    const { device } = await startInProcess({ ...WITH_PASSKEYS, ...(await fresh()) });
    const key = new Authenticator();
    await key.signUp(device());
    const passkey = key.prove(await device().ok('POST', '/api/session/options'));
    expect(await tally(4, () => device().post('/api/session', { passkey }))).toEqual({ 200: 1, [REFUSED]: 3 });
  });
});

test('an answer is refused for each way that it can be wrong', async () => {
  const { device } = await startInProcess(WITH_PASSKEYS);
  const key = new Authenticator();
  const owner = await key.signUp(device());
  expect(outcome(await key.signIn(device(), { counter: 5 }))).toBe('200');
  const faults = [
    { origin: 'http://localhost:3001' },
    { crossOrigin: true },
    { topOrigin: 'https://evil.example' },
    { unverified: true },
    { type: 'webauthn.other' },
    { challenge: 'our own' },
  ];
  for (const fault of faults) {
    expect(outcome(await key.signIn(device(), { counter: 9, ...fault })), JSON.stringify(fault)).toBe(REFUSED);
    expect(outcome(await new Authenticator().addTo(owner, fault)), JSON.stringify(fault)).toBe('400 invalid_request');
  }
  const impostor = Object.assign(new Authenticator(), { id: key.id, userHandle: key.userHandle });
  const { challenge } = await owner.ok('POST', '/api/passkeys/options');
  for (const answer of [
    await key.signIn(device(), { counter: 4 }),
    await impostor.signIn(device(), { counter: 9 }),
    await key.signIn(device(), { counter: 9, challenge }),
  ]) {
    expect(outcome(answer)).toBe(REFUSED);
  }
  for (const passkey of [{}, { response: { clientDataJSON: '!' } }])
    expect(outcome(await device().post('/api/session', { passkey }))).toBe(REFUSED);

  const late = key.prove(await device().ok('POST', '/api/session/options'), { counter: 9 });
  skipSeconds(301);
  expect(outcome(await device().post('/api/session', { passkey: late }))).toBe(REFUSED);
});

test("a passkey is its account's alone: to add, to re-authenticate with, to rename and to remove", async () => {
  const { device } = await startInProcess(WITH_PASSKEYS);
  const [key, owner, other] = [new Authenticator(), await device().signUp(), await device().signUp()];
  const forOwner = new Authenticator().make(await owner.ok('POST', '/api/passkeys/options'));
  expect(outcome(await other.post('/api/passkeys', { passkey: forOwner }))).toBe('400 invalid_request');
  await key.addTo(owner);
  const path = `/api/passkeys/${key.id}`;
  expect(
    [
      await key.check(other),
      await other.call('PATCH', path, { name: 'x' }),
      await other.delete(path),
      await key.addTo(other),
    ].map(outcome),
  ).toEqual([REFUSED, '404 not_found', '404 not_found', '400 invalid_request']);
  await owner.ok('PATCH', path, { name: ' <b>手机</b> ' });
  expect([await namesOf(owner), await namesOf(other)]).toEqual([['<b>手机</b>'], []]);
});

test('an attestation is not looked at, so nothing in it is fetched', async () => {
  const { device } = await startInProcess(WITH_PASSKEYS);
  const attStmt = new Map([['x5c', [Buffer.from('not a certificate')]]]);
  expect(
    outcome(await new Authenticator().addTo(await device().signUp(), { attestation: { fmt: 'android-key', attStmt } })),
  ).toBe('201');
});

test('each change of credentials needs a re-authenticated full session, and the owner hears of an added one', async () => {
  const { device, smtp, services } = await startWithMail(WITH_PASSKEYS);
  const key = new Authenticator();
  const owner = await key.signUp(device());
  await setEmail(services.db, owner.user.id, 'mei@example.com', 'operator');
  const changes = async (session) =>
    [
      await new Authenticator().addTo(session),
      await session.post('/api/account/password', { new_password: PASSWORD }),
      await session.delete('/api/account/password'),
      await session.delete(`/api/passkeys/${key.id}`),
    ].map(outcome);
  const screen = await device().logInBy(owner);
  expect([...(await changes(screen)), outcome(await key.check(screen))]).toEqual(Array(5).fill('403 sign_in_required'));
  skipSeconds(301);
  expect([...(await changes(owner)), outcome(await owner.delete('/api/account'))]).toEqual(
    Array(5).fill('403 check_required'),
  );
  await key.check(owner);
  expect(await changes(owner)).toEqual(['201', '204', '204', '204']);
  expect([(await smtp.next()).text, (await smtp.next()).text].map((text) => text.split(' was')[0]).sort()).toEqual([
    'A passkey',
    'A password',
  ]);
  expect([await screen.isSignedIn(), outcome(await key.signIn(device()))]).toEqual([true, REFUSED]);
});

test('a recovery may set a passkey, and replaces the password and every other', async () => {
  const { device, services } = await startInProcess(WITH_PASSKEYS);
  const [owner, intruders, own] = [await device().signUp(), new Authenticator(), new Authenticator()];
  await intruders.addTo(owner);
  const token = (await createRecovery(services.db, owner.user.id)).split('/').pop();
  const passkey = own.make(await device().ok('POST', '/api/recovery/options', { token }));
  expect((await device().ok('POST', '/api/recovery/redeem', { token, passkey })).via).toBe('passkey');
  const byPassword = await device().post('/api/session', { username: owner.username, password: PASSWORD });
  expect([byPassword, await intruders.signIn(device()), await own.signIn(device())].map(outcome)).toEqual([
    REFUSED,
    REFUSED,
    '200',
  ]);
});
