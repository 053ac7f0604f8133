import { sql } from 'kysely';
import { isPostgres } from './dialect';
import type { Database } from './tables';

/** For filling empty tables. SQLite builds an index afterwards many times quicker than it keeps one up. */
export async function withoutIndexes<Result>(transaction: Database, work: () => Promise<Result>): Promise<Result> {
  if (isPostgres(transaction)) return work();
  const { rows: indexes } = await sql<{ name: string; definition: string }>`
    select name, sql as definition from sqlite_master where type = 'index' and sql is not null`.execute(transaction);
  for (const { name } of indexes) await sql`drop index ${sql.id(name)}`.execute(transaction);
  const result = await work();
  for (const { definition } of indexes) await sql.raw(definition).execute(transaction);
  return result;
}
