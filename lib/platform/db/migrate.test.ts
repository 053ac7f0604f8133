import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { openAt } from '@/lib/tooling/testing/earlier-database';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { migrate, MIGRATIONS, QUIETLY } from './migrate';
import { openDatabase } from './open';

describeEachDatabase('migrations', (fresh) => {
  async function emptyDatabase() {
    const DATA_DIR = tempFolder();
    onTestFinished(() => removeFolder(DATA_DIR));
    return { DATA_DIR, ...(await fresh()) };
  }

  test.for(Object.keys(MIGRATIONS))('a database at version %s opens whole', async (version) => {
    const settings = await emptyDatabase();
    const old = await openAt(settings, version);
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

    const db = await openDatabase(settings);
    expect(await db.selectFrom('users').selectAll().execute()).toMatchObject([user]);
    expect((await sql`select name from kysely_migration`.execute(db)).rows).toHaveLength(
      Object.keys(MIGRATIONS).length,
    );
    await db.destroy();
  });

  test('a reverse-login session of format 1 gets the time at which its parent session signed in', async () => {
    const settings = await emptyDatabase();
    const old = await openAt(settings, '004-disabling');
    await old.insertInto('users').values({ id: 'u', nick: 'Mei', avatar: '/a', created_at: 1 }).execute();
    const usual = {
      user_id: 'u',
      device: '',
      address: '',
      generation: 1,
      graces: '{}',
      renewed_at: 0,
      last_used_at: 0,
    };
    const parent = { ...usual, id: 'a', via: 'qr', created_at: 10 };
    const child = { ...usual, id: 'b', via: 'reverse', created_at: 20, parent_id: 'a' };
    for (const row of [parent, child]) await old.insertInto('sessions').values(row).execute();
    await old.destroy();

    const db = await openDatabase(settings);
    const rows = await db
      .selectFrom('sessions')
      .selectAll()
      .orderBy('id')
      .execute()
      .finally(() => db.destroy());
    expect(rows).toMatchObject([
      { ...parent, auth_time: null },
      { ...child, auth_time: 10 },
    ]);
  });

  test('a database from a newer release is refused', async () => {
    const settings = await emptyDatabase();
    const db = await openDatabase(settings);
    await migrate(db, QUIETLY, { ...MIGRATIONS, '999-future': { up: async () => undefined } });
    await db.destroy();
    await expect(openDatabase(settings)).rejects.toThrow(/newer Scanpass.*999-future/);
  });
});

test('a PostgreSQL that cannot be reached is named, and its password is not', async () => {
  const opening = openDatabase({ DATABASE_URL: 'postgres://me:hunter2@127.0.0.1:1/db' });
  await expect(opening).rejects.toThrow(
    /^PostgreSQL at DATABASE_URL cannot be used: connect ECONNREFUSED 127.0.0.1:1.$/,
  );
});
