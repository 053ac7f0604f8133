import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sql } from 'kysely';
import { openUnmigrated } from '../../lib/tooling/testing/earlier-database';
import { seedAccounts } from '../bench/accounts';
import { scanpassCommand } from '../support/command';
import { expect } from '../support/fixtures';
import { ROOT } from '../support/scanpass';
import { test } from '../support/stores';

const ACCOUNTS = 10_000;

/** What shows a migration that is half done. */
async function stateOf(where) {
  const db = await openUnmigrated(where);
  const rows = async (text) => (await sql.raw(text).execute(db)).rows;
  try {
    return {
      tables: (await db.introspection.getTables()).map(({ name, columns }) => [
        name,
        columns.map(({ name }) => name).sort(),
      ]),
      migrations: await rows('select name from kysely_migration order by name'),
      sessions: await rows('select far_from, count(*) as count, count(checked_at) as checked from sessions group by 1'),
      networks: await rows('select network, count(*) as count from activity group by 1'),
      // A migration renames a column, so this asks for none by name.
      user: Object.values((await rows('select * from users order by id limit 1'))[0]).filter((value) => value === null),
    };
  } finally {
    await db.destroy();
  }
}

for (const name of ['SQLite', 'PostgreSQL']) {
  const onDatabase = test.extend({
    newDatabase:
      name === 'SQLite' ? ({}, use) => use(() => undefined) : ({ postgres }, use) => use(() => postgres.newDatabase()),
  });

  onDatabase(`killed at each step, an upgrade changes all or nothing, on ${name}`, async ({ newDatabase, start }) => {
    test.setTimeout(600_000);
    const seeded = async (cwd) => {
      const env = { HOST: '127.0.0.1', DATABASE_URL: await newDatabase(), DATA_DIR: join(cwd, 'data') };
      await seedAccounts({ cwd, env }, { accounts: ACCOUNTS, sessions: 2, activity: 2, schema: '006-chores' });
      return env;
    };
    const [calm, killed] = [
      await seeded(test.info().outputPath('calm')),
      await seeded(test.info().outputPath('killed')),
    ];
    const server = await start(calm);
    await server.stop();
    const steps = server.output
      .split('\n')
      .flatMap((line) => /"msg":"((Upgrading|Converting) .*)"/.exec(line)?.[1] ?? []);
    expect(steps).toContainEqual(expect.stringMatching(/step \d+ of \d+: sessions.far_from/));

    const schemaOf = async (where) => {
      const db = await openUnmigrated(where);
      const tables = await db.introspection.getTables({ withInternalKyselyTables: true });
      const { rows } = await sql`select count(*) as done from kysely_migration`.execute(db).finally(() => db.destroy());
      return [tables, rows];
    };
    const before = await schemaOf(killed);
    let undone = 0;
    for (const step of steps) {
      const command = [join(ROOT, 'dist/scanpass.js'), 'user', 'list'];
      const child = spawn(process.execPath, command, {
        cwd: server.folder,
        env: killed,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      createInterface(child.stderr).on('line', (line) => line === step && child.kill('SIGKILL'));
      await once(child, 'close');
      const after = await schemaOf(killed);
      // The last steps are so short that the commit may come first.
      if (after[1][0].done !== before[1][0].done) break;
      expect(after).toEqual(before);
      undone += 1;
    }
    expect(undone).toBeGreaterThan(steps.findIndex((step) => step.endsWith('sessions.far_from')));

    const listed = await scanpassCommand({ folder: server.folder, env: killed }, ['user', 'list', '--json']);
    expect(JSON.parse(listed.stdout)).toHaveLength(ACCOUNTS);
    expect(await stateOf(killed)).toEqual(await stateOf(calm));
  });
}
