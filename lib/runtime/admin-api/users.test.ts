import { expect, test } from 'vitest';
import { sourceIdOf } from '@/lib/core/identity-sources/identity-sources';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { watchStatements } from '@/lib/tooling/testing/query-plans';

const pathOf = ({ user }) => `/api/admin/users/${user.id}`;
const issuer = { issuer: 'app', secret: 's'.repeat(32), groups: ['staff'] };

async function withCrowd(settings) {
  const started = await startForOperators({ config: { issuers: [issuer] }, ...settings });
  const { db } = started.services;
  const ids = Array.from({ length: 180 }, (_, number) => `id-${String(number).padStart(3, '0')}`);
  const row = (id, number) => ({
    id,
    username: number < 60 ? `mei.${number}` : number < 170 ? `bo${number}` : null,
    email: number >= 40 && number < 100 ? `mei${number}@example.com` : null,
    nick: number >= 90 && number < 160 ? 'Mei' : `梅 100%_${number}`,
    avatar: '/a',
    created_at: Math.floor(number / 7),
  });
  await db.insertInto('users').values(ids.map(row)).execute();
  const members = (name, from, to) => ids.slice(from, to).map((user_id) => ({ user_id, name, vouched_at: Date.now() }));
  await db
    .insertInto('memberships')
    .values([...members('staff', 0, 70), ...members(sourceIdOf(issuer), 60, 130)])
    .execute();
  const search = async (query, cursor = '') => {
    const { users, next_cursor } = await started.program.ok(
      'GET',
      `/api/admin/users?${new URLSearchParams({ query, cursor })}`,
    );
    expect(users.length).toBeLessThanOrEqual(50);
    return [...users.map(({ id }) => id), ...(next_cursor ? await search(query, next_cursor) : [])];
  };
  return { ...started, ids, search };
}

describeEachDatabase('people', (fresh) => {
  test('a search gives each match once over its pages, and takes what is typed as text', async () => {
    const { ids, search, program, device } = await withCrowd(await fresh());
    expect(await search('')).toEqual(ids.toReversed());
    expect((await search(' MEI')).sort()).toEqual(ids.slice(0, 160));
    expect(await search('group:staff')).toEqual(ids.slice(0, 130));
    expect([await search('mei.59'), await search('mei99@'), await search('梅 100%_179')]).toEqual([
      ['id-059'],
      ['id-099'],
      ['id-179'],
    ]);
    for (const query of ['%', '_', "' or 1=1 --", 'group:']) expect(await search(query)).toEqual([]);
    const { user } = await device().signUp();
    expect(await search(user.id)).toEqual([user.id]);
    for (const query of ['cursor=junk', 'query=%00', `cursor=${btoa('[0,"text","id"]')}`]) {
      expect(outcome(await program.get(`/api/admin/users?${query}`))).toBe('400 invalid_request');
    }
  });

  test('a search ignores case in every script', async () => {
    const { search, device } = await withCrowd(await fresh());
    const nicks = ['Élodie', 'élodie B', 'ÉLODIE C', 'Édith', 'Jean-Élie Müller', 'МакДональд', 'ΝΙΚΟΣ'];
    const ids = [];
    for (const nick of nicks) ids.push((await device().signUp({ nick })).user.id);
    for (const [query, expected] of [
      ['élodie', nicks.slice(0, 3)],
      ['É', nicks.slice(0, 4)],
      ['jean-élie MÜ', [nicks[4]]],
      ['макдон', [nicks[5]]],
      ['νικος', [nicks[6]]],
      ['é'.repeat(256), []],
    ]) {
      expect((await search(query)).map((id) => nicks[ids.indexOf(id)]).sort(), query).toEqual(expected.toSorted());
    }
  });

  test('the last admin cannot lock themselves out, nor can two each other', async () => {
    const { newAdmin, program } = await startForOperators(await fresh());
    const admin = await newAdmin();
    const attempts = [
      await admin.call('PATCH', pathOf(admin), { groups: ['staff'], email: 'mei@example.com' }),
      await admin.call('PATCH', pathOf(admin), { disabled: true }),
      await admin.delete(pathOf(admin)),
      await admin.delete('/api/account', { password: PASSWORD }),
    ];
    expect(attempts.map(outcome)).toEqual(Array(4).fill('409 last_admin'));
    expect(await admin.ok('GET', pathOf(admin))).toMatchObject({ groups: ['admin'], email: null, disabled: false });

    const both = [admin, await newAdmin()];
    const counts = await tally(2, (index) => both[index].call('PATCH', pathOf(both[1 - index]), { groups: [] }));
    expect([counts[200], (await program.ok('GET', '/api/admin/users?query=group:admin')).users.length]).toEqual([1, 1]);
  });
});

test('no search reads through the accounts, or sorts more than its page', async () => {
  const { search, services } = await withCrowd();
  const { sent, planOf } = watchStatements(services);
  for (const query of ['', 'mei', 'Élodie Müller', 'group:staff']) await search(query);
  const statements = sent().filter((text) => text.includes('as "key"'));
  const steps = statements.flatMap(planOf);
  expect(statements.length).toBeGreaterThan(7);
  // The newest come off the end of their index.
  expect(steps.filter((step) => /^SCAN (?!users USING INDEX users_by_age)|TEMP B-TREE/.test(step))).toEqual([]);
});

test('an operator changes, signs out, recovers, disables and deletes an account, and each is in the audit log', async () => {
  const { device, newAdmin, services } = await startForOperators();
  const [admin, owner, other] = [await newAdmin(), await device().signUp({ nick: 'Mei' }), await device().signUp()];
  const change = (who, body) => admin.call('PATCH', pathOf(who), body);
  expect((await change(owner, { email: 'Mei@example.com', groups: ['b', 'a'] })).body).toEqual({
    id: owner.user.id,
    username: owner.username,
    nick: 'Mei',
    email: 'mei@example.com',
    groups: ['a', 'b'],
    disabled: false,
  });
  expect(
    [
      await change(other, { email: 'mei@example.com' }),
      await change(other, { groups: 'a' }),
      await change({ user: { id: 'nobody' } }, {}),
    ].map(outcome),
  ).toEqual(['409 email_taken', '400 invalid_request', '404 not_found']);

  const screen = await device().logInBy(owner);
  const [{ id }] = (await admin.ok('GET', pathOf(owner))).sessions;
  expect(outcome(await admin.delete(`${pathOf(other)}/sessions/${id}`))).toBe('404 not_found');
  await admin.ok('DELETE', `${pathOf(owner)}/sessions/${id}`);
  expect([await screen.isSignedIn(), await owner.isSignedIn()]).toEqual([false, true]);
  const { url } = await admin.ok('POST', `${pathOf(owner)}/recovery`);
  await screen.ok('POST', '/api/recovery/redeem', { token: url.split('/').pop(), password: PASSWORD });
  await change(owner, { disabled: true });
  expect([await screen.isSignedIn(), outcome(await admin.post(`${pathOf(owner)}/recovery`))]).toEqual([
    false,
    '403 account_disabled',
  ]);
  await change(owner, { disabled: false });
  await screen.signInAs(owner);
  await admin.ok('DELETE', pathOf(owner));
  expect(await screen.isSignedIn()).toBe(false);

  const log = await services.db
    .selectFrom('audit')
    .selectAll()
    .where('actor_id', '=', admin.user.id)
    .where('target_id', '=', owner.user.id)
    .execute();
  expect(log.map(({ action }) => action).sort()).toEqual([
    'user.changed',
    'user.changed',
    'user.changed',
    'user.deleted',
    'user.recovery_issued',
    'user.signed_out',
  ]);
  expect(JSON.stringify(log)).not.toContain(url.split('/').pop());
});

test('an invitation is listed without its link, and can be withdrawn', async () => {
  const { program, device } = await startForOperators();
  const { url } = await program.ok('POST', '/api/admin/invitations', { groups: ['staff'], uses: 2 });
  const invitation = new URL(url).searchParams.get('invitation');
  await device().signUp({ invitation });
  const { invitations } = await program.ok('GET', '/api/admin/invitations');
  expect(invitations).toEqual([
    { id: expect.any(String), groups: ['staff'], uses_left: 1, expires_in: expect.any(Number) },
  ]);
  await program.ok('DELETE', `/api/admin/invitations/${invitations[0].id}`);
  await expect(device().signUp({ invitation })).rejects.toThrow('410');
});
