// Every page of results is a range scan of one index, so it stays quick among a million accounts.

import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import { normalizeUsername } from '@/lib/core/accounts/schemas';
import { groupsOf, MEMBERSHIPS } from '@/lib/core/groups/groups';
import { lapseCutoff, sourceIdsGiving } from '@/lib/core/identity-sources/identity-sources';
import { caseless, casePairsIn } from '@/lib/platform/db/caseless';
import { isPostgres } from '@/lib/platform/db/dialect';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { Config } from '@/lib/platform/settings/config-schema';
import type { UserView } from '@/lib/shared/admin-api-types';
import { Problem } from '@/lib/shared/problem';

const PAGE_SIZE = 50;
const LAST_LETTER = '\u{10FFFF}';

/** One ordered source of results. Each leaves out what an earlier one has given. */
interface Run {
  /** With the id, it orders the run. */
  key: RawBuilder<string | number>;
  id?: string;
  where: RawBuilder<boolean>;
  byMembership?: true;
  newestFirst?: true;
}

const printable = z.string().regex(/^\P{Cc}*$/u);
const position = z.tuple([z.int().min(0), z.union([printable, z.int()]), printable]);
type Position = z.output<typeof position>;

/** The index of names keeps the cases of a letter beyond ASCII apart, so the first such letter gives two ranges. */
function rangeStarts(query: string): string[] {
  const [, head = '', letter = ''] = /^(.*?)(?!\p{ASCII})(\p{Cased})/u.exec(query) ?? [];
  return letter ? [...new Set([letter, ...casePairsIn(letter).flat()])].map((one) => head + one) : [query];
}

function runsByStart(db: Database, query: string): Run[] {
  const byBytes = sql.raw(isPostgres(db) ? 'collate "C"' : '');
  const startsWith = (text: RawBuilder<unknown>, start: RawBuilder<unknown>): RawBuilder<boolean> =>
    sql`${text} ${byBytes} >= ${start} and ${text} ${byBytes} < ${start} || ${LAST_LETTER}`;
  const name = sql`${normalizeUsername(query)}`;
  const nickMatches = startsWith(caseless(sql`users.nick`, query), caseless(sql`${query}`, query));
  const fields = [
    ...[sql`users.username`, sql`users.email`].map((field) => ({ field, start: name, matches: sql`true` })),
    ...rangeStarts(query).map((start) => ({
      field: sql`lower(users.nick)`,
      start: sql`lower(${start})`,
      matches: nickMatches,
    })),
  ];
  const tests = fields.map(({ field, start, matches }) => sql<boolean>`(${startsWith(field, start)} and ${matches})`);
  const runs = fields.map(({ field }, index) => ({
    key: sql<string>`${field} ${byBytes}`,
    where: sql<boolean>`${sql.join([tests[index], ...tests.slice(0, index).map((test) => sql`${test} is not true`)], sql` and `)}`,
  }));
  return /^[\da-f-]{36}$/.test(query) ? [{ key: sql`users.id`, where: sql`users.id = ${query}` }, ...runs] : runs;
}

function runsOfGroup(config: Config, group: string): Run[] {
  const names = [group, ...sourceIdsGiving(config, group)];
  // The sum keeps the planner on the index of names and ids.
  const holds = (table: string, name: string): RawBuilder<boolean> =>
    sql`(${sql.ref(`${table}.name`)} = ${name} and ${sql.ref(`${table}.vouched_at`)} + 0 > ${name === group ? -1 : lapseCutoff(config, name)})`;
  return names.map((name, index) => {
    const earlier = [sql`false`, ...names.slice(0, index).map((one) => holds('earlier', one))];
    const given = sql`select 1 from memberships earlier where earlier.user_id = users.id and (${sql.join(earlier, sql` or `)})`;
    return {
      key: sql`held.name`,
      id: 'held.user_id',
      byMembership: true,
      where: sql`${holds('held', name)} and not exists (${given})`,
    };
  });
}

function runsFor(db: Database, config: Config, query: string): Run[] {
  if (query === '') return [{ key: sql`users.created_at`, where: sql`true`, newestFirst: true }];
  return query.startsWith('group:') ? runsOfGroup(config, query.slice('group:'.length).trim()) : runsByStart(db, query);
}

type Found = Pick<UserRow, 'id' | 'username' | 'nick' | 'email' | 'disabled_at'> & { memberships: string | null };

export function userView(
  config: Config,
  { id, username, nick, email = null, memberships, disabled_at }: Found,
): UserView {
  return { id, username, nick, email, groups: groupsOf(config, memberships), disabled: disabled_at !== null };
}

async function read(
  db: Database,
  run: Run,
  limit: number,
  after?: Position,
): Promise<(Found & { key: string | number })[]> {
  const id = sql.ref(run.id ?? 'users.id');
  const [direction, beyond] = run.newestFirst ? [sql`desc`, sql`<`] : [sql`asc`, sql`>`];
  const source = run.byMembership ? sql`memberships held join users on users.id = held.user_id` : sql`users`;
  // The key by itself too, since SQLite does not seek by a pair in every index.
  const onward = after
    ? sql`and ${run.key} ${beyond}= ${after[1]} and (${run.key}, ${id}) ${beyond} (${after[1]}, ${after[2]})`
    : sql``;
  const { rows } = await sql<
    Found & { key: string | number }
  >`select users.id, username, nick, email, disabled_at, ${MEMBERSHIPS}, ${run.key} as "key" from ${source}
    where ${run.where} ${onward} order by ${run.key} ${direction}, ${id} ${direction} limit ${limit}`.execute(db);
  return rows;
}

function positionOf(cursor: string, runs: Run[]): Position {
  try {
    const parsed = position.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
    const run = runs[parsed[0]];
    if (run && Boolean(run.newestFirst) === (typeof parsed[1] === 'number')) return parsed;
  } catch {
    // Refused below.
  }
  throw new Problem('invalid_request', 'cursor must be the next_cursor of an answer to the same query.', {
    field: 'cursor',
  });
}

/** `query` is the start of a username, an email or a name, a whole id, or `group:` and a group. Empty, it lists the newest first. */
export async function searchUsers(
  { db, settings: { config } }: Pick<Services, 'db' | 'settings'>,
  query: string,
  cursor?: string,
): Promise<{ users: UserView[]; next_cursor?: string }> {
  const runs = runsFor(db, config, query.trim());
  const after = cursor ? positionOf(cursor, runs) : undefined;
  const found: { at: Position; user: UserView }[] = [];
  for (const [index, run] of runs.entries()) {
    if (index < (after?.[0] ?? 0) || found.length > PAGE_SIZE) continue;
    const rows = await read(db, run, PAGE_SIZE + 1 - found.length, index === after?.[0] ? after : undefined);
    found.push(
      ...rows.map((row) => ({ at: [index, row.key, row.id] satisfies Position, user: userView(config, row) })),
    );
  }
  const last = found.length > PAGE_SIZE ? found[PAGE_SIZE - 1] : undefined;
  return {
    users: found.slice(0, PAGE_SIZE).map(({ user }) => user),
    next_cursor: last && Buffer.from(JSON.stringify(last.at)).toString('base64url'),
  };
}
