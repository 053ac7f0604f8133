// Kysely's Migrator takes no lock on SQLite, and on PostgreSQL one that outlasts the transaction, which a connection pooler
// then hands to other clients. So the migrations are run here. Their record is the table that the Migrator keeps.

import { type Kysely, type RawBuilder, sql } from 'kysely';
import { advisoryLock, isPostgres } from './dialect';
import * as accounts from './migrations/001-accounts';
import * as accountPage from './migrations/002-account-page';
import * as apps from './migrations/003-apps';
import * as disabling from './migrations/004-disabling';
import * as remedies from './migrations/005-remedies';
import * as chores from './migrations/006-chores';
import * as access from './migrations/007-access';
import * as approval from './migrations/008-approval';
import * as operatorsConsole from './migrations/009-console';
import * as deliveries from './migrations/010-deliveries';
import * as revocation from './migrations/011-revocation';
import * as lastLogins from './migrations/012-last-logins';
import * as outsideServices from './migrations/013-outside-services';
import * as safeDefaults from './migrations/014-safe-defaults';
import * as oneFormat from './migrations/015-one-format';
import * as revocations from './migrations/016-revocations';
import * as outcomes from './migrations/017-outcomes';
import * as deviceNames from './migrations/018-device-names';
import * as tokenLifetimes from './migrations/019-token-lifetimes';
import type { Upgrade } from './migrations/upgrade';
import type { Database } from './tables';

const TABLE = 'kysely_migration';

export type { Upgrade };

interface Migration {
  up(db: Kysely<unknown>, upgrade: Upgrade): Promise<void>;
}

/** Add to the end. A released migration is never edited. */
export const MIGRATIONS: Record<string, Migration> = {
  '001-accounts': accounts,
  '002-account-page': accountPage,
  '003-apps': apps,
  '004-disabling': disabling,
  '005-remedies': remedies,
  '006-chores': chores,
  '007-access': access,
  '008-approval': approval,
  '009-console': operatorsConsole,
  '010-deliveries': deliveries,
  '011-revocation': revocation,
  '012-last-logins': lastLogins,
  '013-outside-services': outsideServices,
  '014-safe-defaults': safeDefaults,
  '015-one-format': oneFormat,
  '016-revocations': revocations,
  '017-outcomes': outcomes,
  '018-device-names': deviceNames,
  '019-token-lifetimes': tokenLifetimes,
};

const tableIn = (schema: string | undefined): RawBuilder<unknown> => (schema ? sql.id(schema, TABLE) : sql.id(TABLE));

async function executedOn(db: Database, schema: string | undefined): Promise<string[]> {
  const { rows } = await (
    isPostgres(db)
      ? sql`select 1 from pg_tables where schemaname = coalesce(${schema ?? null}, current_schema()) and tablename = ${TABLE}`
      : sql`select 1 from sqlite_master where name = ${TABLE}`
  ).execute(db);
  if (rows.length === 0) return [];
  return (await sql<{ name: string }>`select name from ${tableIn(schema)}`.execute(db)).rows.map(({ name }) => name);
}

export async function isMigrated(db: Database, schema?: string): Promise<boolean> {
  const executed = await executedOn(db, schema);
  return Object.keys(MIGRATIONS).every((name) => executed.includes(name));
}

/** For empty tables, of which there is nothing to tell. */
export const QUIETLY: Upgrade = { secrets: [], report: () => undefined };

/** It records nothing. */
export async function runMigrations(
  transaction: Database,
  migrations: [name: string, Migration][],
  upgrade: Upgrade,
): Promise<void> {
  for (const [index, [name, migration]] of migrations.entries()) {
    upgrade.report(`Upgrading the database, migration ${index + 1} of ${migrations.length}: ${name}`);
    await migration.up(transaction as Kysely<unknown>, upgrade);
  }
}

/** All or nothing. Processes may do so together, and one that finds nothing to do takes no lock. */
export async function migrate(
  db: Database,
  upgrade: Upgrade,
  migrations: Record<string, Migration> = MIGRATIONS,
  schema?: string,
): Promise<void> {
  const pendingOn = async (handle: Database): Promise<[string, Migration][]> => {
    const executed = await executedOn(handle, schema);
    const unknown = executed.find((name) => !(name in migrations));
    if (unknown) throw new Error(`it was written by a newer Scanpass, which has the migration ${unknown}`);
    return Object.entries(migrations).filter(([name]) => !executed.includes(name));
  };
  if ((await pendingOn(db)).length === 0) return;

  await db.transaction().execute(async (transaction) => {
    await advisoryLock(transaction, 'migrations');
    const table = tableIn(schema);
    const pending = await pendingOn(transaction);
    const isNew = pending.length === Object.keys(migrations).length;
    if (isNew) {
      await sql`create table if not exists ${table}
        (name varchar(255) not null primary key, "timestamp" varchar(255) not null)`.execute(transaction);
    }
    await runMigrations(transaction, pending, isNew ? QUIETLY : upgrade);
    for (const [name] of pending) {
      await sql`insert into ${table} values (${name}, ${new Date().toISOString()})`.execute(transaction);
    }
  });
}
