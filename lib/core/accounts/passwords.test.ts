import { expect, test } from 'vitest';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { startWithMail } from '@/lib/tooling/testing/mail';

const EMAIL = 'mei@xn--fsqu00a.example';
const signIn = (device, username, password = PASSWORD) => device.post('/api/session', { username, password });

test('a verified email signs in, in any spelling, and a pending one does not', async () => {
  const { device, withEmail } = await startWithMail();
  const owner = await withEmail(EMAIL);
  await owner.ok('PUT', '/api/account/email', { email: 'new@example.com' });
  for (const name of [EMAIL, ' Mei@例子.example']) expect((await signIn(device(), name)).body.user).toEqual(owner.user);
  expect(outcome(await signIn(device(), 'new@example.com'))).toBe('401 wrong_credentials');
});

test('the spellings of an email share one limit, whether or not anybody has it, and that tells nobody whose it is', async () => {
  const { device, withEmail } = await startWithMail();
  const { username } = await withEmail(EMAIL);
  for (const names of [[username], [EMAIL, 'mei@例子.example'], ['bo@xn--fsqu00a.example', 'bo@例子.example']]) {
    const guess = (index) => signIn(device(), names[index % names.length], 'a guess');
    expect(await tally(12, guess)).toEqual({ '401 wrong_credentials': 10, '429 rate_limited': 2 });
  }
});

test("a username that is another account's email keeps neither out, and shows its holder nothing", async () => {
  const { device, withEmail } = await startWithMail();
  const owner = await withEmail(EMAIL);
  const namesake = await device('198.51.100.1').signUp({ username: EMAIL, password: 'another password' });
  expect((await signIn(device(), EMAIL)).body.user).toEqual(owner.user);
  expect((await signIn(device('198.51.100.1'), EMAIL, 'another password')).body.user).toEqual(namesake.user);

  for (const address of ['203.0.113.1', '203.0.113.2', '203.0.113.3']) {
    await tally(10, () => signIn(device(address), EMAIL, 'a guess'));
  }
  expect(outcome(await signIn(device('203.0.113.4'), EMAIL))).toBe('429 rate_limited');
  expect((await signIn(device(), EMAIL)).body.user).toEqual(owner.user);
  const { activity } = await namesake.ok('GET', '/api/account/activity');
  expect(new Set(activity.map(({ address }) => address))).toEqual(new Set(['198.51.100.1']));
});
