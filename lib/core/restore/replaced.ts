// The database that a restore replaces may be PostgreSQL, of another release, or damaged. What can be read of it is copied
// into temporary tables of the restored one, which is SQLite at this point, so that plain SQL can compare the two.

import { sql } from 'kysely';
import { reasonOf } from '@/lib/platform/base/error-hints';
import { insertPage, KEYS } from '@/lib/platform/db/backup';
import { pagesOf } from '@/lib/platform/db/pagination';
import type { Database, Tables } from '@/lib/platform/db/tables';

const COMPARED = [
  'users',
  'identities',
  'passkeys',
  'memberships',
  'kept_names',
  'sessions',
  'app_logins',
  'outbox',
  'signing_keys',
  'stored_settings',
  'audit',
] as const satisfies (keyof Tables)[];

export type Compared = (typeof COMPARED)[number];

/** Only of a `whole` table does a missing row say anything. An earlier release lacks some: those are `absent`. */
export type Reading = Record<Compared, 'whole' | 'absent' | 'damaged'>;

async function copyTable(db: Database, replaced: Database | undefined, table: Compared): Promise<Reading[Compared]> {
  const copy = `replaced_${table}`;
  await sql`create temp table ${sql.id(copy)} as select * from ${sql.id(table)} limit 0`.execute(db);
  const key = sql.join(KEYS[table].map((column) => sql.id(column)));
  await sql`create unique index ${sql.id(`${copy}_key`)} on ${sql.id(copy)} (${key})`.execute(db);
  if (!replaced) return 'absent';

  const { rows: known } = await sql<{ name: string }>`select name from pragma_table_info(${table})`.execute(db);
  const pages = pagesOf(replaced, table, KEYS[table]);
  for (;;) {
    const page = await pages.next().catch((error: unknown) => reasonOf(error));
    if (typeof page === 'string') return page.startsWith('no such table') ? 'absent' : 'damaged';
    if (page.done) return 'whole';
    const columns = known.map(({ name }) => name).filter((name) => name in (page.value[0] ?? {}));
    // A damaged index can lead back to rows that it has given.
    if ((await insertPage(db, copy, columns, page.value, 'on conflict do nothing')) === 0) return 'damaged';
  }
}

/** Each table's copy is named `replaced_` and its name, and is empty where there was nothing to read. */
export async function readReplaced(db: Database, replaced: Database | undefined): Promise<Reading> {
  const reading: Partial<Reading> = {};
  for (const table of COMPARED) reading[table] = await copyTable(db, replaced, table);
  return reading as Reading;
}

/**
 * Restoring the database that a restore set aside undoes that restore. What that restore took away must then not count as taken
 * since the backup, unless an operator has changed the account after it.
 */
export async function discountUndoneRestore(db: Database): Promise<void> {
  const since = sql`replaced_audit where id not in (select id from audit) and at >= (select max(at) from audit)`;
  const [next] = (await sql<{ action: string }>`select action from ${since} order by at, id limit 1`.execute(db)).rows;
  if (next?.action !== 'backup.restored') return;
  const changed = sql`(select target_id from ${since} and target_id is not null)`;
  await sql`update replaced_users set disabled_at = users.disabled_at
    from users where users.id = replaced_users.id and users.id not in ${changed}`.execute(db);
  await sql`delete from replaced_users
    where disabled_at is not null and id not in (select id from users) and id not in ${changed}`.execute(db);
  await sql`insert or ignore into replaced_memberships select * from memberships where user_id not in ${changed}`.execute(
    db,
  );
}
