import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await db.schema
    .createTable('passkeys')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('user_id', 'text', (column) => column.notNull().references('users.id').onDelete('cascade'))
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('rp_id', 'text', (column) => column.notNull())
    .addColumn('public_key', 'text', (column) => column.notNull())
    .addColumn('counter', 'bigint', (column) => column.notNull())
    .addColumn('transports', 'text', (column) => column.notNull())
    .addColumn('added_by', 'text')
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .addColumn('last_used_at', 'bigint')
    .execute();
  await sql`create index passkeys_by_user on passkeys (user_id)`.execute(db);
  await db.schema.alterTable('sessions').addColumn('expires_at', 'bigint').execute();
  await db.schema.alterTable('sessions').addColumn('asked_from', 'text').execute();
  await sql`create index sessions_by_expiry on sessions (expires_at) where expires_at is not null and ended_at is null`.execute(
    db,
  );
}
