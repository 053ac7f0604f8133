import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`create index sessions_by_end on sessions (ended_at) where ended_at is not null`.execute(db);
  await sql`create index sessions_by_last_use on sessions (last_used_at)`.execute(db);
  await sql`create index activity_by_time on activity (at)`.execute(db);
  await sql`create index users_by_age on users (created_at, id)`.execute(db);
  // With the nulls in it, SQLite took this index for "the apps of one user that are not yet told", and read them all.
  await sql`drop index app_logins_by_notify_at`.execute(db);
  await sql`create index app_logins_by_notify_at on app_logins (notify_at) where notify_at is not null`.execute(db);
}
