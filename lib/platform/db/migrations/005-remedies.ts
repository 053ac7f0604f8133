import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await db.schema.alterTable('users').addColumn('remedies', 'integer').execute();
  await db.schema.alterTable('sessions').addColumn('auth_time', 'bigint').execute();
  await db.schema.alterTable('sessions').addColumn('lowest_generation', 'integer').execute();
  await db.schema.alterTable('sessions').addColumn('has_cookie', 'integer').execute();
  await sql`
    update sessions set auth_time = (select giver.created_at from sessions giver where giver.id = sessions.parent_id)
    where via = 'reverse'`.execute(db);
}
