import { execFileSync } from 'node:child_process';
import { newUsername, outcome, PASSWORD } from '../../lib/tooling/testing/device';
import { sleep } from '../../lib/tooling/testing/processes';
import { expect, PHONE } from '../support/fixtures';
import { confirmButton, expectAccountOf, fillSignIn, readQrCode } from '../support/pages';
import { holdWriteLock, OFFLINE, takeWriteLock, test } from '../support/stores';

const trySignUp = (server) => server.device().post('/api/accounts', { username: newUsername(), password: PASSWORD });

test("a scan, a confirm and a signed-in screen, while another process keeps taking SQLite's lock @quick", async ({
  start,
  open,
}) => {
  const server = await start();
  const { username, user } = await server.device().signUp({ nick: 'Mei' });
  let isOver = false;
  const locking = (async () => {
    for (; !isOver; await sleep(60)) await holdWriteLock(server, 300);
  })();
  try {
    await server.admin.ok('PATCH', `/api/admin/users/${user.id}`, { groups: ['staff'] });
    const [screen, phone] = [await open(), await open(PHONE)];
    await screen.goto(server.url);
    await phone.goto(await readQrCode(screen));
    await fillSignIn(phone, username);
    await confirmButton(phone).click();
    await expectAccountOf(screen, 'Mei');
  } finally {
    isOver = true;
    await locking;
  }
});

test('a request waits out a short lock, and a revocation after it survives a crash', async ({ start }) => {
  const server = await start();
  const owner = await server.device().signUp();
  const tokens = await server.wiki.logIn(owner, OFFLINE);

  const held = holdWriteLock(server, 300);
  const saved = await server.admin.call('PATCH', `/api/admin/users/${owner.user.id}`, { groups: ['staff'] });
  await held;
  expect.soft(outcome(saved)).toBe('200');
  expect.soft(outcome(await trySignUp(server))).toBe('201');
  expect(outcome(await server.wiki.post('revoke', { token: tokens.refresh_token }))).toBe('200');

  await server.kill();
  await server.start();
  expect((await server.wiki.refresh(tokens)).body.error).toBe('invalid_grant');
  expect((await owner.ok('GET', '/api/account')).groups).toEqual(['staff']);
});

test('a long lock costs only the writes that meet it, and /readyz and doctor name it', async ({ start }) => {
  const server = await start();
  const owner = await server.device().signUp();
  const release = takeWriteLock(server);
  try {
    let hasWriteEnded = false;
    const waiting = Promise.all([
      trySignUp(server).finally(() => (hasWriteEnded = true)),
      server.readiness(),
      server.run('doctor'),
    ]);
    await sleep(500);
    expect(await owner.isSignedIn()).toBe(true);
    expect(hasWriteEnded).toBe(false);
    const [write, readiness, doctor] = await waiting;
    for (const { status, body } of [write, readiness]) {
      expect([status, body.detail]).toEqual([503, expect.stringContaining('locked by another program')]);
    }
    expect(doctor).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('The database is locked by another program'),
    });
  } finally {
    release();
  }
  expect(outcome(await trySignUp(server))).toBe('201');
  expect(outcome(await server.readiness())).toBe('200');
});

/** The write-ahead log has room for a few more writes after the disk has none. */
async function signUpUntilRefused(server) {
  const usernames = [];
  for (let count = 0; count < 100; count++) {
    const username = newUsername();
    const refusal = await server.device().post('/api/accounts', { username, password: PASSWORD });
    if (refusal.status !== 201) return { usernames, refusal };
    usernames.push(username);
  }
  throw new Error('No write was refused.');
}

async function expectRecovery(server, usernames) {
  expect(outcome(await server.readiness())).toBe('200');
  usernames.push((await server.device().signUp()).username);
  await server.kill();
  await server.start();
  for (const username of usernames) await server.device().signInAs({ username });
}

test('a full disk gives 503, /readyz and doctor name it, and a backup can be had', async ({ disk, start }) => {
  const server = await start({ DATA_DIR: disk.path });
  const owner = await server.device().signUp();
  disk.fill();
  const { usernames, refusal } = await signUpUntilRefused(server);
  for (const { status, body } of [refusal, await server.readiness()]) {
    expect([status, body.detail]).toEqual([503, expect.stringContaining('disk is full')]);
  }
  expect(await server.run('doctor')).toMatchObject({ status: 1, stdout: expect.stringContaining('disk is full') });
  expect(await owner.isSignedIn()).toBe(true);
  expect(await server.run('backup', 'copy.db')).toMatchObject({ status: 0 });

  disk.free();
  await expectRecovery(server, [owner.username, ...usernames]);
});

test('a limit on file size, which free space does not show, fails /readyz until it is lifted', async ({ start }) => {
  test.skip(process.platform !== 'linux', 'prlimit is for Linux');
  const server = await start();
  const limitTo = (bytes) => execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${bytes}:`]);
  const owner = await server.device().signUp();
  limitTo(4096);
  const { usernames, refusal } = await signUpUntilRefused(server);
  for (const { status, body } of [refusal, await server.readiness()]) {
    expect([status, body.detail]).toEqual([503, expect.stringContaining('has reached a quota')]);
  }
  limitTo('unlimited');
  await expectRecovery(server, [owner.username, ...usernames]);
});
