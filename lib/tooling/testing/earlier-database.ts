// Databases as earlier releases left them.

import { sql } from 'kysely';
import { KEYS } from '../../platform/db/backup';
import { migrate, MIGRATIONS, QUIETLY } from '../../platform/db/migrate';
import { openPostgres } from '../../platform/db/postgres';
import { openSqlite } from '../../platform/db/sqlite';

export const openUnmigrated = async ({ DATABASE_URL, DATA_DIR }) =>
  DATABASE_URL ? openPostgres(DATABASE_URL) : openSqlite(DATA_DIR);

/** An empty database, migrated as far as `schema`, and then given these `[table, row]` pairs. */
export async function openAt(where, schema, rows = []) {
  const db = await openUnmigrated(where);
  await migrate(db, QUIETLY, Object.fromEntries(Object.entries(MIGRATIONS).filter(([name]) => name <= schema)));
  for (const [table, row] of rows) await db.insertInto(table).values(row).execute();
  return db;
}

/** Every `[table, row]`, of whichever tables it has. */
export async function rowsIn(db) {
  const present = (await db.introspection.getTables()).map(({ name }) => name);
  const rows = [];
  for (const [table, key] of Object.entries(KEYS).filter(([name]) => present.includes(name))) {
    const found = await sql.raw(`select * from ${table} order by ${key}`).execute(db);
    for (const row of found.rows) rows.push([table, { ...row }]);
  }
  return rows;
}

/** The lines that the release of that schema would export. */
export const backupOf = (schema, rows) =>
  [{ scanpass_backup: 1, schema, secret_fingerprint: '' }, ...rows, { rows: rows.length }].map((line) =>
    JSON.stringify(line),
  );
