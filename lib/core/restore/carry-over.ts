// A restore gives back no access that was taken away since the backup. Each step reads the tables of `readReplaced`.

import { type Kysely, type RawBuilder, sql } from 'kysely';
import { reserveNames } from '@/lib/core/accounts/reserved-usernames';
import { type EndedSession, sessionsEnded } from '@/lib/core/session/end';
import { isActive } from '@/lib/core/session/sessions';
import { DAY_MS } from '@/lib/platform/base/time';
import { sealKeys } from '@/lib/platform/db/migrations/015-one-format';
import { PAGE_ROWS } from '@/lib/platform/db/pagination';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Compared, Reading } from './replaced';

const shares = (table: Compared): RawBuilder<unknown> =>
  sql`exists (select 1 from ${sql.id(table)} join ${sql.id(`replaced_${table}`)} using (id))`;

/** An account may also be missing because the database is new, or lost it. So the audit log decides, as far as it reaches. */
export function deletedSince({ settings }: Stores, reading: Reading): RawBuilder<unknown> {
  const logBegins = Date.now() - settings.AUDIT_DAYS * DAY_MS;
  const isBeforeLog = sql`not exists (select 1 from audit where at > ${logBegins}) and ${shares('users')}`;
  return sql`users.id not in (select id from replaced_users) and (users.id in (
      select target_id from replaced_audit where action = 'user.deleted'
      union select actor_id from replaced_audit where action = 'account.deleted'
    ) or ${reading.users === 'whole' ? isBeforeLog : sql`false`})`;
}

export const GROUP_TAKEN_SINCE = sql`memberships.user_id in (select id from replaced_users) and not exists (
  select 1 from replaced_memberships later where later.user_id = memberships.user_id and later.name = memberships.name)`;

export const CLOSES_SIGN_UP = sql`kind = 'settings' and name = 'signup' and value like '%"closed"%'`;

function addRows(db: Database, table: Compared, which: RawBuilder<unknown> = sql`true`): Promise<unknown> {
  // "or replace" gives its default to a column that an earlier release left null.
  return sql`insert or replace into ${sql.id(table)} select * from ${sql.id(`replaced_${table}`)} where ${which}
    on conflict do nothing`.execute(db);
}

async function holds(db: Database, condition: RawBuilder<unknown>): Promise<boolean> {
  return (await sql`select 1 where ${condition}`.execute(db)).rows.length > 0;
}

/** A deleted account comes back disabled, because undoing its deletion may be what the restore is for. */
async function keepAccountsOut(stores: Stores, reading: Reading): Promise<void> {
  const { db } = stores;
  const isDeleted = deletedSince(stores, reading);
  await sql`update users set disabled_at = coalesce(disabled_at, ${Date.now()}) where ${isDeleted}`.execute(db);
  await sql`update users set
      disabled_at = coalesce(later.disabled_at, users.disabled_at),
      revocations = max(coalesce(later.revocations, 0), users.revocations)
    from replaced_users later
    where later.id = users.id and coalesce(later.disabled_at, nullif(later.revocations, 0)) is not null
  `.execute(db);
  if (reading.memberships === 'whole') await sql`delete from memberships where ${GROUP_TAKEN_SINCE}`.execute(db);
  await sql`update memberships set vouched_at = later.vouched_at from replaced_memberships later
    where later.user_id = memberships.user_id and later.name = memberships.name and later.vouched_at is not null`.execute(
    db,
  );
  await addRows(db, 'kept_names');
}

async function keepSignUpClosed({ db }: Stores): Promise<void> {
  await sql`replace into stored_settings select * from replaced_stored_settings where ${CLOSES_SIGN_UP}`.execute(db);
}

/** Only from this installation's own database, and not from one that a server made on a new machine. */
async function keepHistory({ db, settings }: Stores, reading: Reading): Promise<void> {
  if (!(await holds(db, sql`${shares('users')} or ${shares('audit')}`))) return;
  await addRows(db, 'audit');
  // Or a provider would give a disabled person, whom the backup does not know, a new account.
  await addRows(db, 'users', sql`disabled_at is not null`);
  await addRows(db, 'identities', sql`user_id in (select id from users where disabled_at is not null)`);
  // They are the ones that apps know, and the backup's may have leaked.
  if (reading.signing_keys === 'whole' && (await holds(db, sql`exists (select 1 from replaced_signing_keys)`))) {
    await db.deleteFrom('signing_keys').execute();
    await sealKeys(db as Kysely<unknown>, settings.SECRET, 'replaced_signing_keys');
    await addRows(db, 'signing_keys');
  }
}

/** Apps and webhooks also hear of the sessions that began after the backup, and not again of those that have ended. */
async function keepNotices(stores: Stores): Promise<void> {
  const { db } = stores;
  await addRows(db, 'app_logins');
  await addRows(db, 'outbox');
  await sql`update sessions set ended_at = later.ended_at, end_reason = later.end_reason
    from replaced_sessions later where later.id = sessions.id and later.ended_at is not null`.execute(db);
  for (let after: string | undefined = ''; after !== undefined;) {
    const { rows }: { rows: EndedSession[] } = await sql<EndedSession>`
      select id, user_id, via, client_id from replaced_sessions sessions
      where id > ${after} and ${isActive()}
        and not exists (select 1 from (select id from main.sessions where ${isActive()}) live where live.id = sessions.id)
      order by id limit ${PAGE_ROWS}`.execute(db);
    await sessionsEnded(stores, rows, 'revoked');
    after = rows.at(-1)?.id;
  }
}

export async function carryOver(stores: Stores, reading: Reading): Promise<void> {
  await keepAccountsOut(stores, reading);
  await keepSignUpClosed(stores);
  await keepHistory(stores, reading);
  await keepNotices(stores);
  const lost =
    await sql<UserRow>`select id, username from replaced_users where id not in (select id from users)`.execute(
      stores.db,
    );
  for (const user of lost.rows) await reserveNames(stores.db, user);
}
