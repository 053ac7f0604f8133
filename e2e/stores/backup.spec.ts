import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { backup as backUpByApi, DatabaseSync } from '@photostructure/sqlite';
import { shellRecipe } from '../support/command';
import { NEXT_START, ROOT } from '../support/scanpass';
import { expect } from '../support/fixtures';
import { databaseOf, test } from '../support/stores';

function startOnCopy(start, file) {
  const DATA_DIR = test.info().outputPath('restored');
  mkdirSync(DATA_DIR, { recursive: true });
  copyFileSync(file, join(DATA_DIR, 'scanpass.db'));
  return start({ DATA_DIR });
}

for (const [name, settings] of Object.entries({ scanpass: {}, 'next start': { command: NEXT_START } })) {
  test(`after ${name} has stopped, the database file alone is whole`, async ({ start }) => {
    const server = await start(settings);
    const owner = await server.device().signUp();
    await server.stop();
    const restored = await startOnCopy(start, databaseOf(server));
    expect(await owner.copy(restored.url).isSignedIn()).toBe(true);
  });
}

test('a backup of a busy server holds all that was answered before it began @quick', async ({ start }) => {
  const server = await start();
  const phone = await server.device().signUp();
  const screens = [await server.device().logInBy(phone)];
  let isOver = false;
  const traffic = (async () => {
    while (!isOver) screens.push(await server.device().logInBy(phone));
  })();
  await expect.poll(() => screens.length).toBeGreaterThan(5);
  const before = [...screens];
  const backup = await server.run('backup', 'copy.db').finally(() => (isOver = true));
  await traffic;
  expect(backup).toMatchObject({ status: 0, stdout: expect.stringContaining('Copied the database to copy.db') });
  const copy = join(server.folder, 'copy.db');
  expect(statSync(copy).mode & 0o077).toBe(0);

  const restored = await startOnCopy(start, copy);
  for (const screen of before) expect(await screen.copy(restored.url).isSignedIn()).toBe(true);
  expect((await restored.run('doctor')).stdout).toContain('is sound, and takes writes');
});

test('a backup of an older database migrates neither it nor the copy', async ({ start }) => {
  const server = await start();
  await server.stop();
  writeFileSync(
    databaseOf(server),
    gunzipSync(readFileSync(join(ROOT, 'lib/tooling/testing/stored/0.1-scanpass.db.gz'))),
  );
  expect(await server.run('backup', 'copy.db')).toMatchObject({ status: 0, stderr: '' });
  for (const path of [databaseOf(server), join(server.folder, 'copy.db')]) {
    const file = new DatabaseSync(path);
    expect(file.prepare('select name from kysely_migration').all()).toHaveLength(4);
    file.close();
  }
});

const modeOf = (...path) => statSync(join(...path)).mode & 0o777;

test('in a folder that others can read, only the owner can read our files, and the rest is left alone', async ({
  start,
}) => {
  const DATA_DIR = test.info().outputPath('shared');
  mkdirSync(join(DATA_DIR, 'replaced-1'), { recursive: true });
  chmodSync(DATA_DIR, 0o755);
  const server = await start({ DATA_DIR, SECRET: '' });
  const ours = ['scanpass.db', 'scanpass.db-wal', 'scanpass.db-shm', 'secret'];
  expect(ours.map((name) => modeOf(DATA_DIR, name))).toEqual([0o600, 0o600, 0o600, 0o600]);

  await server.kill();
  const left = [...ours, 'replaced-1/scanpass.db', 'notes.txt'];
  for (const name of left) {
    writeFileSync(join(DATA_DIR, name), '', { flag: 'a' });
    chmodSync(join(DATA_DIR, name), 0o644);
  }
  await server.start();
  expect([...left, '.'].map((name) => modeOf(DATA_DIR, name))).toEqual([...Array(5).fill(0o600), 0o644, 0o755]);
});

test('an export that is redirected to a file is private, and a pipe stays as it is', async ({ start }) => {
  const server = await start();
  const script = `umask 022; scanpass export > file; mkfifo pipe; cat pipe > piped & scanpass export > pipe; wait`;
  expect(await shellRecipe(server, script)).toMatchObject({ status: 0, stderr: '' });
  expect(['file', 'pipe'].map((name) => modeOf(server.folder, name))).toEqual([0o600, 0o644]);
  expect(readFileSync(join(server.folder, 'piped'), 'utf8')).toMatch(/^{"scanpass_backup"/);
  expect((await server.run('export', 'pipe')).stderr).toContain('that is not a file');
  expect(statSync(join(server.folder, 'pipe')).isFIFO()).toBe(true);
  expect((await server.run('backup', 'missing/copy.db')).stderr).toContain('there is no folder missing');
});

const COPIES = {
  // It keeps the header of a database that has a log.
  "a copy by SQLite's backup API": async (server, copy) => {
    const file = new DatabaseSync(databaseOf(server));
    await backUpByApi(file, copy);
    file.close();
    const phone = await server.device().signUp();
    for (let count = 0; count < 60; count++) await server.device().logInBy(phone);
    await server.stop();
    await server.start();
  },
  'a backup': (server, copy) => server.run('backup', copy),
  'a copy after a clean stop': async (server, copy) => {
    await server.stop();
    copyFileSync(databaseOf(server), copy);
    await server.start();
  },
};

for (const [name, makeCopy] of Object.entries(COPIES)) {
  test(`${name} beside a stale -wal is refused with the cause, and opens once that is gone`, async ({ start }) => {
    const server = await start();
    const [copy, database] = [join(server.folder, 'copy.db'), databaseOf(server)];
    const early = await server.device().signUp();
    await makeCopy(server, copy);
    const late = await server.device().signUp();
    await server.kill();
    copyFileSync(copy, database);

    const cause = 'scanpass.db-wal is left from the database that this copy replaced';
    await expect(server.start()).rejects.toThrow(cause);
    expect((await server.run('user', 'list')).stderr).toContain(cause);
    expect((await server.run('doctor')).stdout).toContain(cause);
    expect(existsSync(`${database}-wal`)).toBe(true);

    for (const suffix of ['-wal', '-shm']) rmSync(database + suffix);
    await server.start();
    expect([await early.isSignedIn(), await late.isSignedIn()]).toEqual([true, false]);
  });
}
