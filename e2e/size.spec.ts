import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { run, scanpassCommand } from './support/command';
import { setupLinkOf } from './support/console';
import { expect, test } from './support/fixtures';
import { ROOT } from './support/scanpass';

const ACCOUNTS = 100_000;
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=64' };

test('list, export and import take more accounts than fit their heap, and show progress only on a terminal', async ({
  launch,
}) => {
  test.skip(process.platform !== 'linux', 'The terminal comes from util-linux');
  const server = await launch();
  // Its row is deleted below, or the server would do so at some moment of the export.
  await setupLinkOf(server);
  const file = new DatabaseSync(join(server.env.DATA_DIR, 'scanpass.db'));
  file.exec(`
    pragma busy_timeout = 5000;
    delete from links;
    with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${ACCOUNTS})
    insert into users (id, username, nick, avatar, created_at)
    select 'id' || n, 'user' || n, '梅', '/' || hex(zeroblob(400)), n / 3 from numbers`);
  file.close();
  const scanpass = `"${process.execPath}" "${join(ROOT, 'dist/scanpass.js')}"`;
  const options = (more) => ({ cwd: server.folder, env: { ...server.env, ...SMALL_HEAP, ...more } });
  const onTerminal = async (words, more) =>
    (await run('script', ['-qec', `${scanpass} ${words}`, '/dev/null'], options(more))).stdout;

  expect(await onTerminal('export backup.jsonl')).toMatch(/Rows exported: [\d,]+[^]*Wrote 100000 rows/);
  expect(await onTerminal('import backup.jsonl', { DATA_DIR: 'copy' })).toMatch(
    /Rows imported: [\d,]+[^]*Imported 100000 rows/,
  );
  expect(await onTerminal('user list > list.txt')).toContain('Accounts listed: 500');

  const { stdout, stderr } = await scanpassCommand(server, ['user', 'list', '--json'], {
    ...SMALL_HEAP,
    DATA_DIR: 'copy',
  });
  const users = JSON.parse(stdout);
  expect([new Set(users.map(({ id }) => id)).size, users.length, stderr]).toEqual([ACCOUNTS, ACCOUNTS, '']);
  expect(stdout === `${JSON.stringify(users, null, 2)}\n`).toBe(true);
  expect(await run('sh', ['-c', `${scanpass} user list | head -1`], options())).toMatchObject({
    stdout: expect.stringMatching(/^ID +USERNAME +CREATED/),
    stderr: '',
  });
});
