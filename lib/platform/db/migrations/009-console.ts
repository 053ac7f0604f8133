import { type Kysely, PostgresAdapter, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`create table stored_settings (
    kind text not null, name text not null, value text not null, stamp text not null, primary key (kind, name))`.execute(
    db,
  );
  await sql`create table audit (
    id text primary key, at bigint not null, action text not null, actor text not null, actor_id text,
    target text, target_id text, address text, detail text)`.execute(db);
  await sql`create index audit_by_time on audit (at, id)`.execute(db);
  await sql`create index audit_by_action on audit (action, at, id)`.execute(db);
  // With the action, so that one account's rows are sifted without being read.
  await sql`create index audit_by_actor on audit (actor_id, at, id, action) where actor_id is not null`.execute(db);
  await sql`create index audit_by_target on audit (target_id, at, id, action) where target_id is not null`.execute(db);
  await sql`create table daily_counts (
    day text not null, kind text not null, app text not null, scene text not null, outcome text not null,
    total bigint not null, primary key (day, kind, app, scene, outcome))`.execute(db);
  await sql`create index daily_counts_open on daily_counts (day) where outcome like 'open until %'`.execute(db);

  await sql`alter table outbox add column failure text`.execute(db);
  await sql`alter table outbox add column given_up_at bigint`.execute(db);
  await sql`alter table signing_keys add column created_at bigint`.execute(db);

  // For a search by the first letters, which needs an order by bytes.
  const byBytes = sql.raw(db.getExecutor().adapter instanceof PostgresAdapter ? 'collate "C"' : '');
  await sql`create index users_by_username_start on users (username ${byBytes}, id)`.execute(db);
  await sql`create index users_by_email_start on users (email ${byBytes}, id)`.execute(db);
  await sql`create index users_by_nick_start on users (lower(nick) ${byBytes}, id)`.execute(db);
}
