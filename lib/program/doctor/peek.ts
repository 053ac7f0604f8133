import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import Sqlite from 'libsql';
import { openPostgres } from '@/lib/platform/db/postgres';
import { sqlitePath } from '@/lib/platform/db/sqlite';
import type { Settings } from '@/lib/platform/settings/settings';

async function read({ DATABASE_URL, DATA_DIR }: Settings, query: string): Promise<unknown[]> {
  if (DATABASE_URL !== undefined) {
    const db = openPostgres(DATABASE_URL, 'patient', () => undefined);
    return (
      await sql
        .raw(query)
        .execute(db)
        .finally(() => db.destroy())
    ).rows;
  }
  if (!existsSync(sqlitePath(DATA_DIR))) return [];
  const file = new Sqlite(sqlitePath(DATA_DIR));
  try {
    return file.prepare(query).all();
  } finally {
    file.close();
  }
}

/** Reads without migrating, since a check must change nothing. A database that is away, or older than the table, has no rows. */
export function peek<Row>(settings: Settings, query: string): Promise<Row[]> {
  return read(settings, query).catch(() => []) as Promise<Row[]>;
}
