import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, watch, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DatabaseSync } from '@photostructure/sqlite';
import { decodeJwt } from 'jose';
import { outcome, PASSWORD } from '../../lib/tooling/testing/device';
import { startReceiver } from '../../lib/tooling/testing/receiver';
import { run, scanpassCommand } from '../support/command';
import { expect } from '../support/fixtures';
import { ROOT } from '../support/scanpass';
import { databaseOf, OFFLINE, saveApp, test } from '../support/stores';

const RESTORE = [join(ROOT, 'dist/scanpass.js'), 'restore', 'copy.db'];

const signIn = async (server, { username }) =>
  outcome(await server.device().post('/api/session', { username, password: PASSWORD }));
const namesIn = async (server, settings) =>
  JSON.parse((await scanpassCommand(server, ['user', 'list', '--json'], settings)).stdout).map((user) => user.username);
const asideIn = ({ stdout }) => /database is in (\S+)\. /.exec(stdout)[1];
const filesOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
const sample = (name) => readFileSync(join(ROOT, 'lib/tooling/testing/stored', name));

function changed(path, statement) {
  const file = new DatabaseSync(path);
  file.exec(statement);
  file.close();
  return readFileSync(path);
}

function withDamageIn(path, table) {
  // In a copy, since a statement keeps its file open.
  cpSync(path, test.info().outputPath(table));
  const file = new DatabaseSync(test.info().outputPath(table));
  const { rootpage } = file.prepare('select rootpage from sqlite_master where name = ?').get(table);
  file.close();
  return readFileSync(path).fill(7, (rootpage - 1) * 4096, rootpage * 4096);
}

/** The account `early` is in copy.db. `late` is not, and the crash leaves it in the write-ahead log. */
async function crashedAfterBackup(start) {
  const server = await start();
  const early = await server.device().signUp({ username: 'early' });
  await server.run('backup', 'copy.db');
  const late = await server.device().signUp({ username: 'late' });
  await server.kill();
  return { server, early, late, copy: join(server.folder, 'copy.db') };
}

for (const [name, command, setAside] of [
  ['SQLite', 'backup', 'scanpass.db'],
  ['PostgreSQL', 'export', 'backup.jsonl'],
]) {
  const onDatabase = test.extend({
    stores:
      name === 'SQLite'
        ? ({}, use) => use({})
        : async ({ postgres }, use) => use({ DATABASE_URL: await postgres.newDatabase() }),
  });

  onDatabase(`last night's backup lets nobody back in, on ${name}`, async ({ start, stores, owned }) => {
    test.slow();
    const [hooks, logouts] = [owned(await startReceiver()), owned(await startReceiver())];
    const server = await start({ ...stores, config: { webhooks: [hooks.webhook] } });
    const admin = (method, path, body) => server.admin.ok(method, `/api/admin/${path}`, body);
    const notes = await saveApp(server, 'notes', { backchannel_logout_uri: logouts.url });
    const [mei, leaver, gone] = await Promise.all(
      ['mei', 'leaver', 'gone'].map((username) => server.device().signUp({ username })),
    );
    await admin('PATCH', `users/${mei.user.id}`, { groups: ['admin', 'staff'] });
    const tokens = await notes.logIn(mei, OFFLINE);
    const invitation = new URL((await server.run('invite')).stdout).searchParams.get('invitation');
    await server.run(command, 'night');
    const night = readFileSync(join(server.folder, 'night'));

    await admin('PATCH', `users/${leaver.user.id}`, { disabled: true });
    await admin('DELETE', `users/${gone.user.id}`);
    await admin('PATCH', `users/${mei.user.id}`, { groups: ['admin'], email: 'mei@example.com' });
    await saveApp(server, 'later');
    await server.run('keys', 'rotate', '--leaked');
    const keys = await mei.ok('GET', '/oauth/jwks');
    const late = await server.device().signUp({ username: 'late' });
    const sids = [tokens, await notes.logIn(late)].map(({ claims }) => claims.sid);
    await expect.poll(() => hooks.dataOf('session.ended')).toHaveLength(2);
    await server.stop();

    const restored = await server.run('restore', 'night');
    expect(restored).toMatchObject({ status: 0, stderr: '' });
    expect(restored.stdout.match(/^ {2}.*|^Warning.*/gm).map((line) => line.trim())).toEqual([
      'mei: email',
      'apps "later"',
      'leaver',
      'gone',
      'mei: staff',
      'late',
    ]);
    expect(readFileSync(join(server.folder, 'night')).equals(night)).toBe(true);
    await server.start();
    for (const device of [mei, leaver, gone, late]) expect(await device.isSignedIn()).toBe(false);
    expect((await notes.refresh(tokens)).body.error).toBe('invalid_grant');
    expect((await notes.userinfo(tokens)).status).toBe(401);
    const guest = { username: 'guest', password: PASSWORD, invitation };
    expect(outcome(await server.device().post('/api/accounts', guest))).toBe('410 expired');
    expect(await Promise.all([leaver, gone, late].map((one) => signIn(server, one)))).toEqual([
      '403 account_disabled',
      '403 account_disabled',
      '401 wrong_credentials',
    ]);
    expect((await (await mei.signInAs(mei)).ok('GET', '/api/account')).groups).toEqual(['admin']);
    expect(await mei.ok('GET', '/oauth/jwks')).toEqual(keys);
    for (const action of ['backup.restored', 'user.deleted']) {
      expect((await admin('GET', `audit?action=${action}`)).entries).toHaveLength(1);
    }
    const sidOf = ({ body }) => decodeJwt(new URLSearchParams(body).get('logout_token')).sid;
    await expect.poll(() => logouts.requests.map(sidOf).sort()).toEqual(sids.sort());
    const ended = () => [...new Set(hooks.dataOf('session.ended').map(({ user_id }) => user_id))].sort();
    await expect.poll(ended).toEqual([mei, leaver, gone, late].map(({ user }) => user.id).sort());

    await server.stop();
    const aside = join(asideIn(restored), setAside);
    expect([asideIn(restored), aside].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0]);
    expect((await scanpassCommand(server, ['restore', '-'], { input: readFileSync(aside) })).status).toBe(0);
    expect(await namesIn(server)).toContain('late');
  });
}

test('a restore refuses while a server or an idle program has the database open', async ({ start }) => {
  const { server, late } = await crashedAfterBackup(start);
  const refusal = { status: 1, stderr: expect.stringMatching(/Nothing was restored.* open\. Stop the server/) };
  await server.start();
  expect(await server.run('restore', 'copy.db')).toMatchObject(refusal);
  expect(await late.isSignedIn()).toBe(true);
  await server.stop();
  if (process.platform !== 'linux') return;
  const idle = new DatabaseSync(databaseOf(server));
  expect(await server.run('restore', 'copy.db').finally(() => idle.close())).toMatchObject(refusal);
});

test('a restore in a container of its own, which sees no other process, refuses too', async ({ start }) => {
  const apart = ['--pid', '--fork', '--mount-proc'];
  test.skip(spawnSync('unshare', [...apart, 'true']).status !== 0, 'this user may not make a namespace');
  const { server, late } = await crashedAfterBackup(start);
  await server.start();
  const refusal = await run('unshare', [...apart, process.execPath, ...RESTORE], {
    cwd: server.folder,
    env: server.env,
  });
  expect(refusal).toMatchObject({ status: 1, stderr: expect.stringContaining('Another program has') });
  expect(await late.isSignedIn()).toBe(true);
});

test('a file that is no sound backup is refused with the cause, and nothing changes', async ({ start }) => {
  test.slow();
  const { server, copy } = await crashedAfterBackup(start);
  const [bytes, before] = [readFileSync(copy), filesOf(server.env.DATA_DIR)];
  for (const [input, cause] of [
    ['', 'is empty'],
    ['name,email\n', 'neither an SQLite database nor'],
    [gzipSync(bytes), 'gzip'],
    ['PGDMP\x01', 'pg_dump'],
    [bytes.subarray(0, -10), 'cut short'],
    [withDamageIn(copy, 'passkeys'), 'is damaged'],
    [sample('format-4-backup.jsonl').toString().split('\n').slice(0, 5).join('\n'), 'cut short'],
    [changed(join(server.folder, 'other.db'), 'create table other (id)'), "none of Scanpass's tables"],
    [changed(copy, "insert into kysely_migration values ('999-future', '')"), 'newer Scanpass'],
  ]) {
    const refusal = await scanpassCommand(server, ['restore', '-'], { input });
    expect(refusal).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  }
  expect((await server.run('restore', 'mistyped.db')).stderr).toContain('There is no file mistyped.db');
  expect((await server.run('restore', 'data/scanpass.db')).stderr).toContain('is the present database');
  expect(filesOf(server.env.DATA_DIR)).toEqual(before);
});

test('a backup and an export of every stored format restore, on a new machine and over that format', async ({
  start,
}) => {
  test.slow();
  const server = await start();
  for (const release of ['0.1', 'format-2', 'format-3', 'format-4', 'format-5']) {
    const folder = join(server.folder, release);
    mkdirSync(folder);
    for (const file of release === 'format-3' ? ['scanpass.db', 'scanpass.db-wal'] : ['scanpass.db']) {
      writeFileSync(join(folder, file), gunzipSync(sample(`${release}-${file}.gz`)));
    }
    const before = filesOf(folder);
    const SECRET = JSON.parse(sample(`${release}-browser.json`)).secret;
    const [fresh, over] = [`${folder}-new`, folder].map((DATA_DIR) => ({ DATA_DIR, SECRET }));
    const { stderr } = await scanpassCommand(server, ['restore', join(folder, 'scanpass.db')], fresh);
    expect(stderr).toMatch(/^((Upgrading the database|Converting old data), .*\n)*$/);
    expect(filesOf(folder)).toEqual(before);
    const input = sample(`${release}-backup.jsonl`);
    const { stdout } = await scanpassCommand(server, ['restore', '-'], { ...over, input });
    expect(stdout).toMatch(/^Restored/);
    expect(stdout).not.toMatch(/cannot be read|SECRET|went back/);
    for (const settings of [fresh, over]) expect(await namesIn(server, settings)).toContain('mei');
  }
});

for (const [name, damage, warns] of [
  [
    'has lost its first page',
    (path) => readFileSync(path).fill(7, 0, 4096),
    /cannot be read \(.*(not a database|malformed|-wal)/,
  ],
  ['lies beside the log of another', (path, copy) => readFileSync(copy), /cannot be read \(its -wal/],
]) {
  test(`a present database that ${name} is set aside as it is, with its log`, async ({ start }) => {
    const { server, early, copy } = await crashedAfterBackup(start);
    const path = databaseOf(server);
    writeFileSync(path, damage(path, copy));
    const before = filesOf(server.env.DATA_DIR).filter(([file]) => !file.endsWith('-shm'));
    const restored = await server.run('restore', 'copy.db');
    expect(restored.stdout).toMatch(warns);
    expect(filesOf(asideIn(restored))).toEqual(expect.arrayContaining(before));
    await server.start();
    expect([await early.isSignedIn(), await signIn(server, early)]).toEqual([false, '200']);
  });
}

test('what can be read of a damaged database, or of a newer one, still keeps an account disabled', async ({
  start,
}) => {
  const { server, early } = await crashedAfterBackup(start);
  const path = databaseOf(server);
  await server.run('user', 'disable', 'early');
  changed(path, "insert into kysely_migration values ('999-future', ''); alter table users add column future");
  writeFileSync(path, withDamageIn(path, 'sessions'));
  expect((await server.run('restore', 'copy.db')).stdout).toContain('damage in sessions');
  await server.start();
  expect(await signIn(server, early)).toBe('403 account_disabled');
});

test('killed at any change to the data folder, a restore leaves one whole database, and can be run again', async ({
  start,
}) => {
  test.setTimeout(600_000);
  const { server, late } = await crashedAfterBackup(start);
  const [data, saved] = [server.env.DATA_DIR, join(server.folder, 'saved')];
  cpSync(data, saved, { recursive: true });
  const seen = new Set();
  for (let moment = 1, wasKilled = true; wasKilled; moment++) {
    rmSync(data, { recursive: true });
    cpSync(saved, data, { recursive: true });
    const child = spawn(process.execPath, RESTORE, { cwd: server.folder, env: server.env, stdio: 'ignore' });
    let changes = 0;
    const watcher = watch(data, (kind) => kind === 'rename' && ++changes === moment && child.kill('SIGKILL'));
    wasKilled = (await once(child, 'exit'))[1] !== null;
    watcher.close();

    await server.start();
    const { users } = await server.admin.ok('GET', '/api/admin/users');
    const isOld = await late.copy().isSignedIn();
    expect(users.map(({ username }) => username).sort()).toEqual(isOld ? ['early', 'late'] : ['early']);
    seen.add(isOld);
    await server.kill();
    expect((await server.run('restore', 'copy.db')).status).toBe(0);
    expect(readdirSync(data).filter((name) => !name.startsWith('replaced-'))).toEqual(['scanpass.db']);
    const asides = readdirSync(data, { recursive: true }).filter((name) => name.endsWith('/scanpass.db'));
    const kept = await Promise.all(asides.map((name) => namesIn(server, { DATA_DIR: join(data, dirname(name)) })));
    expect(kept).toContainEqual(['early', 'late']);
  }
  expect(seen).toEqual(new Set([true, false]));
});
