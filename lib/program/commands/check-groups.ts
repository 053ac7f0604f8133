import { existsSync } from 'node:fs';
import Sqlite from 'libsql';
import { openPostgres } from '@/lib/platform/db/postgres';
import { sqlitePath } from '@/lib/platform/db/sqlite';
import { EVERYONE } from '@/lib/platform/settings/group-names';
import type { Settings } from '@/lib/platform/settings/settings';
import { type Finding, warn } from './findings';

/** Opened without migrating, since a check must change nothing. */
async function groupsWithMembers({ DATABASE_URL, DATA_DIR }: Settings): Promise<unknown[]> {
  if (DATABASE_URL !== undefined) {
    const db = openPostgres(DATABASE_URL, 'patient', () => undefined);
    const rows = await db
      .selectFrom('memberships')
      .select('name')
      .distinct()
      .execute()
      .finally(() => db.destroy());
    return rows.map(({ name }) => name);
  }
  if (!existsSync(sqlitePath(DATA_DIR))) return [];
  const file = new Sqlite(sqlitePath(DATA_DIR));
  try {
    return file.prepare('select distinct name from memberships').pluck().all();
  } finally {
    file.close();
  }
}

/** A misspelt group locks people out with no other sign. */
export async function checkGroups(settings: Settings): Promise<Finding[]> {
  const { apps, providers, issuers } = settings.config;
  if (!apps.some(({ allow }) => allow)) return [];
  // A database that is away has its own finding, and one from before groups has none.
  const stored = await groupsWithMembers(settings).catch(() => []);
  const known = new Set([EVERYONE, ...stored, ...[...providers, ...issuers].flatMap(({ groups }) => groups)]);
  return apps.flatMap(({ client_id, allow = [] }) =>
    allow
      .filter((group) => !known.has(group))
      .map((group) =>
        warn(
          `${client_id} allows the unknown group "${group}": no account is in it, and no provider gives it. Check its spelling, or run "scanpass user set <name> --groups ${group}".`,
        ),
      ),
  );
}
