import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SelectQueryBuilder, sql } from 'kysely';
import { caseless } from '@/lib/platform/db/caseless';
import { distinctValues } from '@/lib/platform/db/distinct';
import type { AuditRow, Database, Tables } from '@/lib/platform/db/tables';

export interface Filter {
  action?: string;
  /** Rows in which any of these accounts acted or was acted on. */
  accountIds?: string[];
  /** With `accountIds`: also those whose actor or target had this name, in any case. */
  name?: string;
  /** Included. */
  from?: number;
  /** Not included. */
  before?: number;
}

export type Position = Pick<AuditRow, 'at' | 'id'>;

const MOST_NAMESAKES = 10;
// Few enough that a login waits for no more than a few milliseconds.
const SCANNED_AT_ONCE = 2000;

export const newestFirst = (one: Position, other: Position): number =>
  other.at - one.at || (other.id < one.id ? -1 : 1);

/** Newest first. */
function rowsIn(
  db: Database,
  { action, from, before = Infinity }: Filter,
  after?: Position,
): SelectQueryBuilder<Tables, 'audit', AuditRow> {
  // One upper bound, because SQLite might start from the wrong one of two.
  const bound = after && after.at < before ? after : { at: before, id: '' };
  let rows = db.selectFrom('audit').selectAll().orderBy('at', 'desc').orderBy('id', 'desc');
  if (bound.at !== Infinity) rows = rows.where(sql<boolean>`(at, id) < (${bound.at}, ${bound.id})`);
  if (from !== undefined) rows = rows.where('at', '>=', from);
  return action === undefined ? rows : rows.where('action', '=', action);
}

/** No index has the names, so it reads the log in stretches, and lets other requests in between them. */
async function rowsNaming(
  db: Database,
  name: string,
  filter: Filter,
  limit: number,
  after?: Position,
): Promise<AuditRow[]> {
  const [actor, target, wanted] = [sql`actor`, sql`target`, sql`${name}`].map((text) => caseless(text, name));
  const found: AuditRow[] = [];
  for (let start = after; ; await nextTurn()) {
    const rows = rowsIn(db, filter, start);
    const stretch = db.selectFrom(rows.limit(SCANNED_AT_ONCE).as('stretch')).selectAll();
    found.push(...(await stretch.where(sql<boolean>`${wanted} in (${actor}, ${target})`).execute()));
    start = await rows
      .offset(SCANNED_AT_ONCE - 1)
      .limit(1)
      .executeTakeFirst();
    if (!start || found.length >= limit) return found;
  }
}

/** The newest rows that are older than `after`. Each query runs down one index, and stops when it has enough. */
export async function searchAudit(db: Database, filter: Filter, limit: number, after?: Position): Promise<AuditRow[]> {
  const { action, accountIds, name } = filter;
  if (!accountIds) return rowsIn(db, filter, after).limit(limit).execute();

  let rows = rowsIn(db, { ...filter, action: undefined }, after).limit(limit);
  // An expression, which keeps the planner off the index of actions: one action may fill most of the log.
  if (action !== undefined) rows = rows.where(sql`action || ''`, '=', action);
  const found = new Map<string, AuditRow>();
  const newest = (): AuditRow[] => [...found.values()].sort(newestFirst).slice(0, limit);
  for (const id of accountIds) {
    for (const column of ['actor_id', 'target_id'] as const) {
      for (const row of await rows.where(column, '=', id).execute()) found.set(row.id, row);
    }
  }
  if (name) {
    const from = newest()[limit - 1]?.at ?? filter.from;
    for (const row of await rowsNaming(db, name, { ...filter, from }, limit, after)) found.set(row.id, row);
  }
  return newest();
}

/** What the log says of an id before this time was about another app or provider. */
export async function lastDeletionOf(db: Database, noun: 'app' | 'provider', id: string): Promise<number | undefined> {
  return (
    await rowsIn(db, { action: `${noun}.deleted` })
      .where('target', '=', id)
      .limit(1)
      .executeTakeFirst()
  )?.at;
}

export const actionsInAudit = (db: Database): Promise<string[]> => distinctValues(db, 'audit', 'action');

/** The accounts that had this name when they were deleted. */
export async function deletedAccountsNamed(db: Database, names: string[]): Promise<string[]> {
  const rows = await db
    .selectFrom('audit')
    .select(sql<string>`coalesce(target_id, actor_id)`.as('id'))
    .where('action', 'in', ['user.deleted', 'account.deleted'])
    .where(sql`coalesce(target, actor)`, 'in', names)
    .limit(MOST_NAMESAKES)
    .execute();
  return rows.map(({ id }) => id);
}
