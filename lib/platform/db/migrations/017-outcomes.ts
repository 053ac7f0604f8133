import type { Kysely } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const column of ['code', 'undone']) await db.schema.alterTable('sessions').addColumn(column, 'text').execute();
}
