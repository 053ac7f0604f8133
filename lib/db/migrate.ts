import { type Migration, Migrator } from 'kysely';
import { Problem } from '@/lib/base/problem';
import * as accounts from './migrations/001-accounts';
import * as accountPage from './migrations/002-account-page';
import * as apps from './migrations/003-apps';
import * as disabling from './migrations/004-disabling';
import * as remedies from './migrations/005-remedies';
import type { Database } from './tables';

/** Add to the end. A released migration is never edited, and a new column is nullable, so that older backups import. */
export const MIGRATIONS: Record<string, Migration> = {
  '001-accounts': accounts,
  '002-account-page': accountPage,
  '003-apps': apps,
  '004-disabling': disabling,
  '005-remedies': remedies,
};

export async function migrate(db: Database, migrations: Record<string, Migration> = MIGRATIONS): Promise<void> {
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  const { error } = await new Migrator({ db, provider }).migrateToLatest();
  if (error === undefined) return;
  if (error instanceof Problem) throw error;
  const reason = error instanceof Error ? error.message : 'unknown error';
  throw new Error(`The database cannot be migrated (was it written by a newer Scanpass?): ${reason}`, { cause: error });
}
