import { type ErrorHints, explain } from '@/lib/platform/base/error-hints';
import type { Settings } from '@/lib/platform/settings/settings';
import { databaseProblem, type DriverOptions, type Failure } from './failures';
import { migrate, MIGRATIONS, type Upgrade } from './migrate';
import { openPostgres } from './postgres';
import { POSTGRES_ADVICE } from './postgres-advice';
import { findSchema } from './postgres-schema';
import { openSqlite } from './sqlite';
import { sqlitePath } from './sqlite-files';
import type { Database } from './tables';
import { checkWritable, type DatabaseSettings, tryWriting } from './writable';

// Short enough that a request which meets a hung PostgreSQL is answered within 2 s.
export const REQUEST_TIMEOUT_MS = 1500;
const JOB_TIMEOUT_MS = 5000;
// An operator's command holds SQLite's one write lock for far less, unless it is an import.
export const SQLITE_LOCK_TIMEOUT_MS = 5000;
const COMMAND_LOCK_TIMEOUT_MS = 60_000;

const SQLITE_ADVICE: ErrorHints = [
  [
    /database is locked/,
    'Another program is writing to it, or was reading it before Scanpass opened it: let that program finish, or stop it.',
  ],
  [/malformed/, 'Restore a backup.'],
  [/file is not a database/, 'Restore a backup. If this file is an export, remove it and use "scanpass import".'],
  [/disk is full/, 'Make room on the disk of DATA_DIR.'],
  [/disk I\/O error/, "Check the disk of DATA_DIR, this user's quota, and any limit on the size of files."],
];

export interface ServerDatabases {
  db: Database;
  /** For background jobs, which must not take the connections of requests. */
  jobsDb: Database;
  /** Throws `unavailable` unless a login could be written. */
  check: () => Promise<void>;
  close: () => Promise<void>;
}

export function unusable({ DATABASE_URL, DATA_DIR }: DatabaseSettings, cause: unknown): Error {
  const [name, advice] =
    DATABASE_URL === undefined
      ? [`SQLite at ${sqlitePath(DATA_DIR)}`, SQLITE_ADVICE]
      : ['PostgreSQL at DATABASE_URL', POSTGRES_ADVICE];
  return new Error(`${name} cannot be used: ${explain(cause, advice)}`, { cause });
}

type Opening = DatabaseSettings & Pick<Settings, 'SECRET'>;

/** On stderr, since a command's output may be a backup. */
export const upgradeByCommand = ({ SECRET }: Opening): Upgrade => ({ secrets: SECRET, report: console.warn });

/** Opens the database and brings it up to date. Without options it waits patiently, as a command should. */
export async function openDatabase(
  where: Opening,
  options?: DriverOptions,
  upgrade = upgradeByCommand(where),
): Promise<Database> {
  const { DATABASE_URL, DATA_DIR } = where;
  let db: Database | undefined;
  try {
    if (DATABASE_URL === undefined) {
      await migrate((db = await openSqlite(DATA_DIR, options ?? { timeoutMs: COMMAND_LOCK_TIMEOUT_MS })), upgrade);
    } else {
      await migrate((db = openPostgres(DATABASE_URL, options)), upgrade, MIGRATIONS, (await findSchema(db)).name);
    }
    return db;
  } catch (error) {
    await db?.destroy();
    throw unusable(where, error);
  }
}

/** An export or a listing can do with a read-only replica, but a server cannot. */
async function openWritable(where: Opening, upgrade: Upgrade, options?: DriverOptions): Promise<Database> {
  const db = await openDatabase(where, options, upgrade);
  try {
    await checkWritable(db, where);
    return db;
  } catch (error) {
    await db.destroy();
    throw unusable(where, error);
  }
}

async function connectServer(
  where: Opening,
  upgrade: Upgrade,
  onFailure: (failure: Failure) => void,
): Promise<[db: Database, jobsDb?: Database]> {
  const { DATABASE_URL } = where;
  if (DATABASE_URL === undefined) {
    return [await openWritable(where, upgrade, { timeoutMs: SQLITE_LOCK_TIMEOUT_MS, onFailure })];
  }
  // On a pool with no time limit, because a migration may take long.
  await (await openWritable(where, upgrade)).destroy();
  const pool = (timeoutMs: number): Database => openPostgres(DATABASE_URL, { timeoutMs, onFailure });
  return [pool(REQUEST_TIMEOUT_MS), pool(JOB_TIMEOUT_MS)];
}

/** Every wait on these has a limit. */
export async function openServerDatabases(
  where: Opening,
  report: Upgrade['report'],
  onFailure?: () => void,
): Promise<ServerDatabases> {
  let hasDiskFailed = false;
  // For good: a trial write would miss the damaged pages.
  let isDamaged = false;
  const [db, jobsDb] = await connectServer(where, { secrets: where.SECRET, report }, (failure) => {
    if (failure === 'disk_full' || failure === 'disk_error') hasDiskFailed = true;
    if (failure === 'damaged') isDamaged = true;
    onFailure?.();
  });
  const checkNow = async (): Promise<void> => {
    if (isDamaged) throw databaseProblem('damaged');
    await checkWritable(db, where);
    if (!hasDiskFailed) return;
    await tryWriting(db);
    hasDiskFailed = false;
  };
  // Anyone can ask, so those who ask together share one check.
  let checking: Promise<void> | undefined;
  return {
    db,
    jobsDb: jobsDb ?? db,
    check: () => (checking ??= checkNow().finally(() => (checking = undefined))),
    close: async () => void (await Promise.all([db.destroy(), jobsDb?.destroy()])),
  };
}
