import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startForOperators } from '@/lib/tooling/testing/operator';

const [PATH, NOTES, MOVED] = ['/api/admin/apps/notes', 'https://notes.example', 'https://docs.example'];
const next = ({ headers }) => headers.get('location');

async function start(settings) {
  const started = await startForOperators(settings);
  const { program, device } = started;
  const mei = await device().signUp();
  const save = (fields) => program.ok('PUT', PATH, { gate: [NOTES], allow: ['staff'], ...fields });
  const changeMei = (changes) => program.ok('PATCH', `/api/admin/users/${mei.user.id}`, changes);
  /** As far as Mei gets, through a proxy that names this origin and passes on this host. */
  const visit = async (origin = NOTES, host = origin) => {
    skipSeconds(3);
    const site = device().copy(host);
    let url = next(await site.get('/api/gate/nginx', { 'x-original-url': `${origin}/` }));
    url &&= next(await site.get(url.replace(origin, host)));
    url &&= next(await mei.get(url));
    if (url) await site.get(url);
    skipSeconds(1);
  };
  const status = () => program.ok('GET', `${PATH}/status`);
  await save();
  await changeMei({ groups: ['staff'] });
  return { ...started, save, changeMei, visit, status, state: async () => (await status()).state };
}

describeEachDatabase("an app's status", (fresh) => {
  test('a login vouches only for the settings that it was made with', async () => {
    const { save, visit, state, status } = await start(await fresh());
    expect(await state()).toBe('waiting');
    await visit();
    await save({ name: 'Another name' });
    expect(await state()).toBe('working');
    await save({ gate: [MOVED] });
    expect(await status()).toMatchObject({ state: 'changed', last_login_at: expect.any(String) });
    await visit(MOVED);
    expect(await state()).toBe('working');
    await save();
    expect(await state()).toBe('changed');
  });

  test('is closed while no enabled account is in its groups', async () => {
    const { changeMei, visit, state } = await start(await fresh());
    await visit();
    const states = [];
    for (const changes of [{ groups: [] }, { groups: ['staff'] }, { disabled: true }]) {
      await changeMei(changes);
      states.push(await state());
    }
    expect(states).toEqual(['closed', 'working', 'closed']);
  });

  test('an app that is made anew has none of the past of its id', async () => {
    const { program, save, changeMei, visit, status, state } = await start(await fresh());
    await visit();
    await changeMei({ groups: [] });
    await visit();
    expect(await state()).toBe('refused');
    await program.ok('DELETE', PATH);
    await save({ allow: ['everyone'] });
    expect(await status()).toEqual({ state: 'waiting', refusals: [] });
  });
});

test.for([
  ['names another origin', [MOVED], MOVED],
  ['does not pass the host on', [NOTES, 'http://scanpass.test'], 'scanpass.test'],
])('a proxy that %s puts a guarded site in doubt, until its next login', async ([, way, named]) => {
  const { program, visit, status, state } = await start();
  await visit();
  await visit(...way);
  expect(await status()).toMatchObject({
    state: 'in_doubt',
    cause: { detail: { reason: 'proxy', given: expect.stringContaining(named) } },
  });
  expect((await program.ok('GET', '/api/admin/apps/shop/status')).state).toBe('waiting');
  await visit();
  expect(await state()).toBe('working');
});

test('the doubt ends when another app takes that origin', async () => {
  const { program, visit, state } = await start();
  await visit();
  await visit(MOVED);
  await program.ok('PUT', '/api/admin/apps/docs', { gate: [MOVED], allow: ['staff'] });
  expect(await state()).toBe('working');
});

test('a refusal stands only while its cause may', async () => {
  const { save, changeMei, visit, status, state } = await start();
  await changeMei({ groups: ['Staff'] });
  await visit();
  expect(await status()).toMatchObject({ state: 'refused', cause: { detail: { reason: 'not_allowed' } } });
  await changeMei({ groups: ['staff'] });
  expect(await status()).toMatchObject({ state: 'waiting', refusals: [{ detail: { reason: 'not_allowed' } }] });

  await changeMei({ groups: ['Staff'] });
  await save({ allow: ['ops'] });
  expect(await state()).toBe('closed');
  // Within the minute in which the same refusal is recorded once.
  await visit();
  expect(await state()).toBe('refused');
});

test('a second phone that scans says nothing of the app', async () => {
  const { program, device, shop } = await start();
  const [first, second] = [await device().signUp(), await device().signUp()];
  await shop.logIn(first);
  skipSeconds(1);
  const code = await device().newCode({ client_id: 'shop' });
  for (const phone of [first, second]) await phone.scan(code);
  expect(await program.ok('GET', '/api/admin/apps/shop/status')).toMatchObject({
    state: 'working',
    refusals: [{ detail: { reason: 'already_scanned' } }],
  });
});
