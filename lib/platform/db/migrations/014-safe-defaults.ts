import { hash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';

const DAY_MS = 86_400_000;
const UNDO_WINDOW_MS = 600_000;

/** These facts were worked out at each request. They matter for a day at most, so older sessions need none. */
async function recordSessionFacts(db: Kysely<unknown>): Promise<void> {
  await sql`alter table sessions add column settles_at bigint`.execute(db);
  // Not by the index, which would visit the rows in no order.
  const isRecent = sql`last_used_at + 0 > ${Date.now() - 2 * DAY_MS}`;
  await sql`update sessions set checked_at = coalesce(auth_time, created_at)
    where ${isRecent} and checked_at is null and via in ('password', 'provider', 'passkey')`.execute(db);
  await sql`update sessions set checked_at = coalesce(checked_at, created_at), settles_at = created_at + ${sql.lit(UNDO_WINDOW_MS)}
    where ${isRecent} and via = 'paired'`.execute(db);
  await sql`update sessions set settles_at = (select settles_at from sessions parent where parent.id = sessions.parent_id)
    where ${isRecent} and via = 'passkey'`.execute(db);
}

/** Only those that a guarded site had seen were reserved. The audit log knows the rest, as far as it reaches. */
async function reserveDeletedNames(db: Kysely<unknown>): Promise<void> {
  const { rows } = await sql<{ id: string; name: string }>`
    select coalesce(target_id, actor_id) as id, coalesce(target, actor) as name from audit
    where action in ('user.deleted', 'account.deleted')`.execute(db);
  for (const { id, name } of rows) {
    const keys = [id, name].map((text) => sql`(${hash('sha256', text, 'base64url')})`);
    await sql`insert into kept_names values ${sql.join(keys)} on conflict do nothing`.execute(db);
  }
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await recordSessionFacts(db);
  await reserveDeletedNames(db);
  await sql`alter table sessions add column credential text`.execute(db);
  // A passkey's session has the one that added the passkey as its parent. That names the passkey, unless it added two.
  await sql`update sessions set credential = (select min(id) from passkeys
      where user_id = sessions.user_id and added_by is not distinct from sessions.parent_id having count(*) = 1)
    where via = 'passkey' and ended_at is null`.execute(db);
  await sql`alter table activity add column parent_id text`.execute(db);
  await sql`alter table activity add column replaced_id text`.execute(db);
  await sql`alter table memberships add column vouched_at bigint not null default 0`.execute(db);
  await sql`update memberships set vouched_at = ${Date.now()}`.execute(db);
  await sql`create index memberships_by_age on memberships (name, vouched_at)`.execute(db);
  await sql`alter table activity add column stay_network text`.execute(db);
  await sql`alter table activity add column stay integer`.execute(db);
  await sql`create index activity_by_choice on activity (user_id, stay_network, at) where stay_network is not null`.execute(
    db,
  );
}
