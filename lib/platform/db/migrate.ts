import { type Migration, Migrator } from 'kysely';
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
import type { Database } from './tables';

/** Add to the end. A released migration is never edited, and a new column is nullable, so that older backups import. */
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
};

export async function migrate(
  db: Database,
  migrations: Record<string, Migration> = MIGRATIONS,
  migrationTableSchema?: string,
): Promise<void> {
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  const { error } = await new Migrator({ db, provider, migrationTableSchema }).migrateToLatest();
  if (error === undefined) return;
  const failure = error instanceof Error ? error : new Error('unknown error');
  // Kysely has no code for a migration that it does not know.
  if (!failure.message.startsWith('corrupted migrations')) throw failure;
  throw new Error(`it cannot be migrated (was it written by a newer Scanpass?): ${failure.message}`);
}
