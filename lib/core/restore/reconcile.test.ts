import { expect, onTestFinished, test } from 'vitest';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { DAY_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import { openDatabase } from '@/lib/platform/db/open';
import { loadSettings } from '@/lib/platform/settings/settings';
import { openAt } from '@/lib/tooling/testing/earlier-database';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { reconcile } from './reconcile';

async function storesWith(tables) {
  const folder = tempFolder();
  const settings = loadSettings({ HOST: '127.0.0.1' }, folder);
  const db = await openDatabase(settings);
  onTestFinished(() => db.destroy().then(() => removeFolder(folder)));
  for (const [table, rows] of Object.entries(tables)) {
    for (const row of rows) await db.insertInto(table).values(row).execute();
  }
  return { db, settings };
}

async function restored(backupTables, replacedTables) {
  const backup = await storesWith(backupTables);
  const { differences } = await reconcile(backup, replacedTables && (await storesWith(replacedTables)).db, BY_COMMAND);
  const all = async (table, column) =>
    (await backup.db.selectFrom(table).select(column).orderBy(column).execute()).map((row) => row[column]);
  return { differences, all };
}

const user = (id, fields) => ({ id, username: id, nick: id, avatar: '', created_at: 1, ...fields });
const entry = (id, at = Date.now()) => ({ id, at, action: 'user.added', actor: 'someone' });
const identity = (user_id, subject = user_id) => ({ issuer: 'idp', subject, user_id });
const passkey = (id, user_id, counter = 0) => ({
  ...{ id, user_id, counter },
  ...{ name: '', rp_id: '', public_key: id, transports: '[]', created_at: 1 },
});

test('each sign-in method that went back is listed, and one that was only used is not', async () => {
  const { differences } = await restored(
    {
      users: [user('a', { password_hash: 'old' }), user('b'), user('c', { email: 'c@example.com' }), user('d')],
      passkeys: [passkey('lost', 'a'), passkey('used', 'd')],
      identities: [identity('c'), identity('d')],
    },
    {
      users: [user('a', { password_hash: 'new' }), user('b'), user('c'), user('d')],
      passkeys: [passkey('added', 'b'), passkey('used', 'd', 5)],
      identities: [identity('d')],
    },
  );
  expect(differences.methods).toEqual(['a: passkey, password', 'b: passkey', 'c: email, provider']);
});

test('the count of revocations ends above any that was handed out, also by a database that is lost', async () => {
  const counts = async (replaced) => (await restored({ users: [user('a')] }, replaced)).all('users', 'revocations');
  expect(await counts({ users: [user('a', { revocations: 2_000_000_000 })] })).toEqual([2_000_000_001]);
  expect((await counts(undefined))[0]).toBeGreaterThan(100_000);
});

test('reserved names stay so, as do those of lost accounts, and a newer account that was disabled keeps its provider', async () => {
  const { all } = await restored(
    { users: [user('a')], kept_names: [{ hash: 'early' }] },
    {
      users: [user('a'), user('banned', { disabled_at: 1 }), user('late')],
      identities: [identity('banned'), identity('late')],
      kept_names: [{ hash: 'late' }],
    },
  );
  expect(await all('kept_names', 'hash')).toEqual(['early', 'late', hashToken('late')].sort());
  expect(await all('identities', 'user_id')).toEqual(['banned']);
});

test('no waiting mail makes a new link, no network stays familiar, and waiting notices are kept', async () => {
  const waiting = (id, kind, receiver) => ({
    id,
    kind,
    receiver,
    payload: '{}',
    attempts: 0,
    created_at: 1,
    due_at: 1,
  });
  const signIn = { id: '1', user_id: 'a', kind: 'signed_in', device: '', address: '', at: 1, network: 'home' };
  const { all } = await restored(
    { users: [user('a')], activity: [signIn], outbox: [waiting('1', 'recovery', 'mail')] },
    { outbox: [waiting('2', 'recovery', 'mail'), waiting('3', 'logout', 'logout:wiki')] },
  );
  expect([await all('outbox', 'id'), await all('activity', 'network')]).toEqual([['3'], [null]]);
});

test('the database that a server made on a new machine costs no account, group or key', async () => {
  const { all, differences } = await restored(
    {
      users: [user('a')],
      memberships: [{ user_id: 'a', name: 'admin' }],
      signing_keys: [{ id: 1, jwk: 'ours', seals: '[]' }],
    },
    { users: [user('trial')], audit: [entry('trial')], signing_keys: [{ id: 1, jwk: 'new', seals: '[]' }] },
  );
  expect([differences.deleted, await all('users', 'disabled_at')]).toEqual([[], [null]]);
  expect([await all('memberships', 'name'), await all('signing_keys', 'jwk')]).toEqual([['admin'], ['ours']]);
});

test('the database of an earlier release keeps its disabled accounts out, and its unsealed key comes sealed', async () => {
  const [backup, DATA_DIR] = [await storesWith({ users: [user('a')] }), tempFolder()];
  const replaced = await openAt({ DATA_DIR }, '004-disabling', [
    ['users', user('a')],
    ['users', user('banned', { disabled_at: 1 })],
    ['signing_keys', { id: 1, jwk: '{"kid":"known","d":"private"}' }],
  ]);
  onTestFinished(() => replaced.destroy().then(() => removeFolder(DATA_DIR)));
  await reconcile(backup, replaced, BY_COMMAND);
  const rows = (table) => backup.db.selectFrom(table).selectAll().orderBy('id').execute();
  expect(await rows('users')).toMatchObject([{ disabled_at: null }, { id: 'banned', disabled_at: 1 }]);
  expect(await rows('signing_keys')).toMatchObject([
    { jwk: '{"kid":"known"}', seals: expect.stringContaining('Fe26') },
  ]);
});

test('an account that is merely missing comes back enabled, unless the audit log is too short to tell', async () => {
  const deleted = async (days) => {
    const backup = { users: [user('a'), user('b')], audit: [entry('last', Date.now() - days * DAY_MS)] };
    return (await restored(backup, { users: [user('a')] })).differences.deleted;
  };
  expect([await deleted(1), await deleted(200)]).toEqual([[], ['b']]);
});

test('a group that has lapsed since the backup stays lapsed', async () => {
  const vouched = (vouched_at) => ({
    users: [user('a')],
    memberships: [{ user_id: 'a', name: 'source:x', vouched_at }],
  });
  expect(await (await restored(vouched(Date.now()), vouched(0))).all('memberships', 'vouched_at')).toEqual([0]);
});

test('undoing a restore brings back what that restore took, and not what was taken after it', async () => {
  const admins = ['a', 'b'].map((user_id) => ({ user_id, name: 'admin' }));
  const setAside = { users: [user('a'), user('b')], memberships: admins, audit: [entry('1')] };
  const present = (...since) => ({
    users: [user('a', { disabled_at: 5 }), user('b', { disabled_at: 6 })],
    audit: [...setAside.audit, ...since.map((fields, index) => ({ ...entry(`${index + 2}`), ...fields }))],
  });
  const [restore, disable] = [{ action: 'backup.restored' }, { action: 'user.changed', target_id: 'b' }];
  const outcome = async (...since) => {
    const { all } = await restored(setAside, present(...since));
    return [await all('memberships', 'user_id'), await all('users', 'disabled_at')];
  };
  expect(await outcome(restore, disable)).toEqual([['a'], [null, 6]]);
  expect(await outcome(disable, restore)).toEqual([[], [5, 6]]);
});

test('sign-up that was closed since the backup stays closed, and is not listed as gone back', async () => {
  const chosen = (signup) => ({
    stored_settings: [{ kind: 'settings', name: 'signup', value: JSON.stringify({ signup }), stamp: signup }],
  });
  for (const [then, now, stamps, listed] of [
    [chosen('open'), chosen('closed'), ['closed'], []],
    [{}, chosen('closed'), ['closed'], []],
    [chosen('closed'), chosen('open'), ['closed'], ['settings "signup"']],
  ]) {
    const { all, differences } = await restored(then, now);
    expect([await all('stored_settings', 'stamp'), differences.settings]).toEqual([stamps, listed]);
  }
});
