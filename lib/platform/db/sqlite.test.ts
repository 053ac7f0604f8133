import { readFileSync, writeFileSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { removeFolder, sleep, tempFolder } from '@/lib/tooling/testing/processes';
import { openDatabase, openServerDatabases } from './open';
import { prepared } from './prepared';
import { sqlitePath } from './sqlite-files';

async function twoHandles(options) {
  const DATA_DIR = tempFolder();
  const handles = [await openDatabase({ DATA_DIR }, options), await openDatabase({ DATA_DIR })];
  onTestFinished(() => Promise.all(handles.map((db) => db.destroy())).then(() => removeFolder(DATA_DIR)));
  return handles;
}

const addKey = prepared((db, { id }) => db.insertInto('signing_keys').values({ id, jwk: '梅', seals: '[]' }));
const keysIn = async (db) =>
  (await db.selectFrom('signing_keys').select('id').orderBy('id').execute()).map(({ id }) => id);

test('every commit is synced to the write-ahead log', async () => {
  const [db] = await twoHandles();
  const { rows } = await sql`select * from pragma_journal_mode, pragma_synchronous, pragma_foreign_keys`.execute(db);
  expect(rows).toEqual([{ journal_mode: 'wal', synchronous: 2, foreign_keys: 1 }]);
});

test('a write waits for the lock while reads go on, and one that gave up leaves nothing behind', async () => {
  const [db, other] = await twoHandles({ timeoutMs: 200 });
  const holder = await other.startTransaction().execute();
  const inTransaction = (id) => db.transaction().execute((transaction) => addKey(transaction, { id }));
  for (const write of [addKey(db, { id: 1 }), inTransaction(2)].map((work) => work.catch(({ message }) => message))) {
    expect(await write).toContain('locked by another program');
  }
  const waiting = Promise.all([addKey(db, { id: 3 }), inTransaction(4)]);
  expect(await keysIn(db)).toEqual([]);
  await holder.rollback().execute();
  await waiting;
  expect(await keysIn(other)).toEqual([3, 4]);
});

test('a transaction that SQLite has rolled back commits none of its later writes', async () => {
  const [db] = await twoHandles();
  const failing = db.transaction().execute(async (transaction) => {
    await addKey(transaction, { id: 1 });
    await sql`insert or rollback into signing_keys (id, jwk) values (1, '')`
      .execute(transaction)
      .catch(() => undefined);
    await addKey(transaction, { id: 2 });
  });
  await expect(failing).rejects.toThrow('rolled this transaction back');
  await addKey(db, { id: 3 });
  expect(await keysIn(db)).toEqual([3]);
});

test('text with a zero byte is refused, since the binding would cut it there', async () => {
  const [db] = await twoHandles();
  await expect(db.selectFrom('users').select('id').where('id', '=', 'a\0b').execute()).rejects.toThrow('zero byte');
});

test('nobody else sees or joins an open transaction, and another process sees each commit at once', async () => {
  const [db, other] = await twoHandles();
  let meanwhile;
  const failing = db.transaction().execute(async (transaction) => {
    await addKey(transaction, { id: 1 });
    meanwhile = Promise.all([keysIn(db), addKey(db, { id: 2 })]);
    await sleep(20);
    await addKey(transaction, { id: 1 });
  });
  await expect(failing).rejects.toThrow('UNIQUE');
  expect((await meanwhile)[0]).not.toContain(1);
  expect(await keysIn(other)).toEqual([2]);
  await addKey(other, { id: 3 });
  expect(await keysIn(db)).toEqual([2, 3]);
});

test('a database that was found damaged is not ready, however well it takes writes', async () => {
  const DATA_DIR = tempFolder();
  const first = await openDatabase({ DATA_DIR });
  const { rows } = await sql`select rootpage, page_size from sqlite_master, pragma_page_size
    where name = 'passkeys'`.execute(first);
  await first.destroy();
  const [{ rootpage, page_size }] = rows;
  const bytes = readFileSync(sqlitePath(DATA_DIR));
  writeFileSync(sqlitePath(DATA_DIR), bytes.fill(7, (rootpage - 1) * page_size, rootpage * page_size));

  const { db, check, close } = await openServerDatabases({ DATA_DIR });
  onTestFinished(() => close().then(() => removeFolder(DATA_DIR)));
  await expect(db.selectFrom('passkeys').selectAll().execute()).rejects.toThrow('The database is damaged');
  await expect(check()).rejects.toThrow('The database is damaged');
});
