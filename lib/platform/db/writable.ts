import { sql } from 'kysely';
import { Problem, unavailable } from '@/lib/shared/problem';
import type { Database, Tables } from './tables';

/** Throws `unavailable` unless the database would take a login's writes. No row matches, so nothing reaches the disk. */
export async function checkWritable(db: Database): Promise<void> {
  try {
    for (const name of ['users', 'sessions'] satisfies (keyof Tables)[]) {
      const table = sql.table(name);
      await sql`insert into ${table} (id) select id from ${table} where 1 = 0`.execute(db);
    }
    await sql`update sessions set id = id where 1 = 0`.execute(db);
  } catch (error) {
    throw error instanceof Problem ? error : unavailable('database', error);
  }
}
