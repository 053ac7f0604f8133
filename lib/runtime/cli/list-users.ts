import { groupsOf, MEMBERSHIPS } from '@/lib/core/groups/groups';
import { pagesOf } from '@/lib/platform/db/pagination';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import type { Config } from '@/lib/platform/settings/config-schema';
import { withProgress, writeToStdout } from './output';
import { withDatabase } from './with-database';

interface Layout {
  head: string;
  entry: (user: UserRow, index: number, groups: string[]) => string;
  foot: (count: number) => string;
}

const JSON_LIST: Layout = {
  head: '[',
  entry({ id, username, nick, email, created_at, disabled_at }, index, groups) {
    const user = {
      id,
      username,
      nick,
      email,
      groups,
      created_at: new Date(created_at).toISOString(),
      disabled: disabled_at !== null,
    };
    return `${index > 0 ? ',' : ''}\n${JSON.stringify(user, null, 2)}`.replaceAll('\n', '\n  ');
  },
  foot: (count) => (count > 0 ? '\n]\n' : ']\n'),
};

async function tableLayout(db: Database): Promise<Layout> {
  const { longest } = await db
    .selectFrom('users')
    .select(({ fn }) => fn.max(fn<number | null>('length', ['username'])).as('longest'))
    .executeTakeFirstOrThrow();
  const widths = [36, Math.max(longest ?? 0, 'USERNAME'.length), 10, 8, 0];
  const line = (...cells: string[]): string =>
    `${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}\n`;
  return {
    head: line('ID', 'USERNAME', 'CREATED', 'STATUS', 'NICK'),
    entry: ({ id, username, created_at, disabled_at, nick }) =>
      line(
        id,
        username ?? '-',
        new Date(created_at).toISOString().slice(0, 10),
        disabled_at === null ? 'active' : 'disabled',
        nick,
      ),
    foot: () => '',
  };
}

async function print(
  db: Database,
  config: Config,
  { head, entry, foot }: Layout,
  onRows: (total: number) => void,
): Promise<void> {
  let count = 0;
  await writeToStdout(head);
  for await (const page of pagesOf(db, 'users', ['created_at', 'id'])) {
    const ids = page.map(({ id }) => id);
    const rows = await db.selectFrom('users').select(['id', MEMBERSHIPS]).where('id', 'in', ids).execute();
    const groups = new Map(rows.map(({ id, memberships }) => [id, groupsOf(config, memberships)]));
    await writeToStdout(page.map((user) => entry(user, count++, groups.get(user.id) ?? [])).join(''));
    onRows(count);
  }
  await writeToStdout(foot(count));
}

export function listUsers({ json }: { json?: boolean }): Promise<void> {
  // A reader such as `head` leaves when it has seen enough.
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => code === 'EPIPE' && process.exit(0));
  return withDatabase('existing', async (db, { config }) => {
    const layout = json ? JSON_LIST : await tableLayout(db);
    await withProgress('Accounts listed', (onRows) => print(db, config, layout, onRows), { printing: true });
  });
}
