import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // Until now the outbox held only mail, and so do older backups.
  await sql`alter table outbox add column receiver text not null default 'mail'`.execute(db);
  await sql`alter table outbox add column resumed_at bigint`.execute(db);
  await sql`drop index outbox_by_turn`.execute(db);
  await sql`create index outbox_by_receiver on outbox (receiver, due_at) where given_up_at is null`.execute(db);
  await sql`create index outbox_failing on outbox (created_at, id)
    where failure is not null and given_up_at is null`.execute(db);
  await sql`create index outbox_given_up on outbox (given_up_at, id) where given_up_at is not null`.execute(db);

  await sql`alter table signing_keys add column seals text`.execute(db);
  await sql`alter table signing_keys add column signs_from bigint`.execute(db);
}
