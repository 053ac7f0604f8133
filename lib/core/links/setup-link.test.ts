import { expect, test } from 'vitest';
import { join } from '@/lib/core/groups/groups';
import { sourceIdOf } from '@/lib/core/identity-sources/identity-sources';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { newUsername, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { setupLink, withdrawSetupLink } from './setup-link';

const tokenOf = async (services, reader = 'terminal') =>
  new URL(await setupLink(services, reader)).searchParams.get('invitation');
const signUpBy = (device, invitation) =>
  device().post('/api/accounts', { username: newUsername(), password: PASSWORD, invitation });

describeEachDatabase('the setup link', (fresh) => {
  test.for(['terminal', 'log'])('of a %s is one for all who ask together, and makes one admin', async (reader) => {
    const { device, services, program } = await startForOperators({ SIGNUP: 'closed', ...(await fresh()) });
    const tokens = new Set(await Promise.all([1, 2, 3].map(() => tokenOf(services, reader))));
    expect(tokens.size).toBe(1);
    expect((await program.ok('GET', '/api/admin/invitations')).invitations).toEqual([]);
    const answers = await Promise.all([1, 2, 3].map(() => signUpBy(device, [...tokens][0])));
    expect(answers.map(outcome).sort()).toEqual(['201', '410 expired', '410 expired']);
    expect((await program.ok('GET', '/api/admin/users?query=group:admin')).users).toHaveLength(1);
    expect(await setupLink(services, reader)).toBeUndefined();
  });

  test('of a log ends with the first account, and does not come back', async () => {
    const { device, services, program } = await startForOperators(await fresh());
    const [invitation, users] = [await tokenOf(services, 'log'), [await device().signUp()]];
    expect(outcome(await signUpBy(device, invitation))).toBe('410 expired');
    users.push(await device().signUp());
    expect(outcome(await users[1].post('/api/account/invitation', { invitation }))).toBe('410 expired');

    expect(await tokenOf(services, 'terminal')).not.toBe(invitation);
    expect(await setupLink(services, 'log')).toBeUndefined();
    for (const { user } of users) await program.ok('DELETE', `/api/admin/users/${user.id}`);
    expect(outcome(await signUpBy(device, invitation))).toBe('410 expired');
  });
});

test('being first is not enough, and the link can pick an account that exists', async () => {
  const { device, services } = await startForOperators();
  const invitation = await tokenOf(services);
  const first = await device().signUp();
  expect(outcome(await first.get('/api/admin/users'))).toBe('403 forbidden');
  await first.ok('POST', '/api/account/invitation', { invitation });
  expect(outcome(await first.get('/api/admin/users'))).toBe('200');
});

test("it dies once there is an admin, also a provider's, and does not come back", async () => {
  const staff = { type: 'github', client_id: 'id', client_secret: 'secret', groups: ['admin'] };
  const { device, services, program } = await startForOperators({ config: { providers: [staff] } });
  const [invitation, admin, other] = [await tokenOf(services), await device().signUp(), await device().signUp()];
  await join(services.db, admin.user.id, [sourceIdOf(staff)]);
  expect(outcome(await signUpBy(device, invitation))).toBe('410 expired');
  expect(outcome(await other.post('/api/account/invitation', { invitation }))).toBe('410 expired');
  await withdrawSetupLink(services);
  await program.ok('DELETE', `/api/admin/users/${admin.user.id}`);
  expect(await tokenOf(services)).not.toBe(invitation);
  expect(outcome(await signUpBy(device, invitation))).toBe('410 expired');
});

test.for(['terminal', 'log'])('that of a %s lasts a day, however often the server starts', async (reader) => {
  const { device, services } = await startForOperators();
  const invitation = await tokenOf(services, reader);
  let latest;
  for (const seconds of [300, 80_000, 6101]) {
    latest = await tokenOf(services, reader);
    skipSeconds(seconds);
  }
  expect(outcome(await signUpBy(device, invitation))).toBe('410 expired');
  expect(outcome(await signUpBy(device, latest))).toBe('201');
});
