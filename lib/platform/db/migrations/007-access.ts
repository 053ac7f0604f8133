import { type Kysely, sql } from 'kysely';

async function createTables(db: Kysely<unknown>): Promise<void> {
  await db.schema
    .createTable('memberships')
    .addColumn('user_id', 'text', (column) => column.notNull().references('users.id').onDelete('cascade'))
    .addColumn('name', 'text', (column) => column.notNull())
    .addPrimaryKeyConstraint('memberships_key', ['user_id', 'name'])
    .execute();
  await db.schema
    .createTable('links')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('token_hash', 'text', (column) => column.notNull().unique())
    .addColumn('kind', 'text', (column) => column.notNull())
    .addColumn('user_id', 'text', (column) => column.references('users.id').onDelete('cascade'))
    .addColumn('terms', 'text', (column) => column.notNull())
    .addColumn('uses_left', 'integer', (column) => column.notNull())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute();
  await db.schema
    .createTable('outbox')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('kind', 'text', (column) => column.notNull())
    .addColumn('payload', 'text', (column) => column.notNull())
    .addColumn('attempts', 'integer', (column) => column.notNull())
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .addColumn('due_at', 'bigint', (column) => column.notNull())
    .execute();
  await db.schema
    .createTable('kept_names')
    .addColumn('hash', 'text', (column) => column.primaryKey())
    .execute();
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await createTables(db);
  for (const column of ['email', 'email_source', 'locale']) {
    await db.schema.alterTable('users').addColumn(column, 'text').execute();
  }
  await db.schema.alterTable('sessions').addColumn('checked_at', 'bigint').execute();
  await db.schema.alterTable('activity').addColumn('network', 'text').execute();
  // A public IPv4 address is its own network.
  await sql`update activity set network = address where kind = 'signed_in'`.execute(db);

  await sql`create unique index users_by_email on users (email) where email is not null`.execute(db);
  await sql`create index memberships_by_name on memberships (name, user_id)`.execute(db);
  await sql`create index links_by_user on links (user_id)`.execute(db);
  await sql`create index links_by_end on links (expires_at)`.execute(db);
  await sql`create index outbox_by_turn on outbox (due_at)`.execute(db);
  await sql`create index activity_by_network on activity (user_id, network) where network is not null`.execute(db);
}
