import { join } from 'node:path';
import { Kysely, sql, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { removeFolder, tempFolder } from '@/lib/testing/processes';
import { migrate, MIGRATIONS } from './migrate';
import { openSqlite } from './sqlite';

function newFolder() {
  const folder = tempFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}

test.for(Object.keys(MIGRATIONS))('a database at version %s opens whole', async (version) => {
  const folder = newFolder();
  const old = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(join(folder, 'scanpass.db')) }) });
  await migrate(old, Object.fromEntries(Object.entries(MIGRATIONS).filter(([name]) => name <= version)));
  const user = {
    id: 'id',
    username: 'mei',
    password_hash: 'hash',
    nick: '梅',
    avatar: '/a',
    created_at: 1_800_000_000_000,
  };
  await old.insertInto('users').values(user).execute();
  await old.destroy();

  const db = await openSqlite(folder);
  expect(await db.selectFrom('users').selectAll().execute()).toMatchObject([user]);
  expect((await sql`select name from kysely_migration`.execute(db)).rows).toHaveLength(Object.keys(MIGRATIONS).length);
  await db.destroy();
});

test('a database from a newer release is refused', async () => {
  const folder = newFolder();
  const db = await openSqlite(folder);
  await migrate(db, { ...MIGRATIONS, '999-future': { up: async () => undefined } });
  await db.destroy();
  await expect(openSqlite(folder)).rejects.toThrow(/newer Scanpass.*999-future/);
});
