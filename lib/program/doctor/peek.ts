import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import { openPostgres } from '@/lib/platform/db/postgres';
import { sqlitePath } from '@/lib/platform/db/sqlite';
import type { Settings } from '@/lib/platform/settings/settings';
import { readAside } from './read-aside';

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
  return existsSync(sqlitePath(DATA_DIR)) ? readAside(sqlitePath(DATA_DIR), query) : [];
}

/** Reads without migrating, since a check must change nothing. A database that is away, or older than the table, has no rows. */
export function peek<Row>(settings: Settings, query: string): Promise<Row[]> {
  return read(settings, query).catch(() => []) as Promise<Row[]>;
}
