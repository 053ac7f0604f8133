import { type Kysely, sql } from 'kysely';

const DAY_MS = 86_400_000;
const UNDO_WINDOW_MS = 600_000;

/** These facts were worked out at each request. They matter for a day at most, so older sessions need none. */
async function recordSessionFacts(db: Kysely<unknown>): Promise<void> {
  await sql`alter table sessions add column settles_at bigint`.execute(db);
  const isRecent = sql`last_used_at > ${Date.now() - 2 * DAY_MS}`;
  await sql`update sessions set checked_at = coalesce(auth_time, created_at)
    where ${isRecent} and checked_at is null and via in ('password', 'provider', 'passkey')`.execute(db);
  await sql`update sessions set checked_at = coalesce(checked_at, created_at), settles_at = created_at + ${sql.lit(UNDO_WINDOW_MS)}
    where ${isRecent} and via = 'paired'`.execute(db);
  await sql`update sessions set settles_at = (select settles_at from sessions parent where parent.id = sessions.parent_id)
    where ${isRecent} and via = 'passkey'`.execute(db);
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await recordSessionFacts(db);
  // A default, so that rows of an older backup also count from the upgrade.
  await sql`alter table memberships add column vouched_at bigint not null default ${sql.lit(Date.now())}`.execute(db);
  await sql`create index memberships_by_age on memberships (name, vouched_at)`.execute(db);
  await sql`alter table activity add column stay_network text`.execute(db);
  await sql`alter table activity add column stay integer`.execute(db);
  await sql`create index activity_by_choice on activity (user_id, stay_network, at) where stay_network is not null`.execute(
    db,
  );
}
