import type { Kysely } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await db.schema.alterTable('sessions').addColumn('client_id', 'text').execute();

  await db.schema
    .createTable('identities')
    .addColumn('issuer', 'text', (column) => column.notNull())
    .addColumn('subject', 'text', (column) => column.notNull())
    .addColumn('user_id', 'text', (column) => column.notNull().references('users.id').onDelete('cascade'))
    .addPrimaryKeyConstraint('identities_key', ['issuer', 'subject'])
    .execute();
  await db.schema.createIndex('identities_by_user').on('identities').column('user_id').execute();

  await db.schema
    .createTable('oauth_records')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('payload', 'text', (column) => column.notNull())
    .addColumn('session_id', 'text', (column) => column.references('sessions.id').onDelete('cascade'))
    .addColumn('grant_id', 'text')
    .addColumn('consumed_at', 'bigint')
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute();
  for (const column of ['session_id', 'grant_id', 'expires_at']) {
    await db.schema.createIndex(`oauth_records_by_${column}`).on('oauth_records').column(column).execute();
  }

  // No foreign keys: an app must still be told after the session or the whole account is gone.
  await db.schema
    .createTable('app_logins')
    .addColumn('session_id', 'text', (column) => column.notNull())
    .addColumn('client_id', 'text', (column) => column.notNull())
    .addColumn('user_id', 'text', (column) => column.notNull())
    .addColumn('notify_at', 'bigint')
    .addColumn('attempts', 'integer', (column) => column.notNull())
    .addPrimaryKeyConstraint('app_logins_key', ['session_id', 'client_id'])
    .execute();
  for (const column of ['user_id', 'notify_at']) {
    await db.schema.createIndex(`app_logins_by_${column}`).on('app_logins').column(column).execute();
  }

  await db.schema
    .createTable('signing_keys')
    .addColumn('id', 'integer', (column) => column.primaryKey())
    .addColumn('jwk', 'text', (column) => column.notNull())
    .execute();
}
