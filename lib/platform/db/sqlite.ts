import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { Kysely, sql, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import type { DriverOptions } from './failures';
import { SqliteDriver } from './sqlite-driver';
import { createPrivately, isDiskFull, requireUsableFiles, sqlitePath } from './sqlite-files';
import { refuseStaleWal } from './sqlite-stale-wal';
import type { Database, Tables } from './tables';

const PRAGMAS = [
  // A commit is on the disk when it returns. On macOS that takes the second one too.
  'synchronous = full',
  'fullfsync = on',
  'foreign_keys = on',
  // Or building an index would sort the whole table in memory.
  'temp_store = file',
  // In KiB.
  'cache_size = -16384',
];

function succeeds(file: DatabaseSyncInstance, statement: string): boolean {
  try {
    file.exec(statement);
    return true;
  } catch {
    return false;
  }
}

/** Leaving WAL mode moves the log into the database file and deletes it. Only the last process to close can do so. */
function closeWhole(file: DatabaseSyncInstance): void {
  if (file.isTransaction) succeeds(file, 'rollback');
  if (!succeeds(file, 'pragma journal_mode = delete')) succeeds(file, 'pragma wal_checkpoint(passive)');
  file.close();
}

/** In WAL mode, readers and the writer do not wait for each other. */
async function enterWalMode(db: Database): Promise<void> {
  await sql`pragma journal_mode = wal`.execute(db);
  // A process that closes can undo that, until this one has read something and so holds a lock.
  await sql`select 1 from sqlite_master limit 1`.execute(db);
  await sql`pragma journal_mode = wal`.execute(db);
}

export function kyselyOn(file: DatabaseSyncInstance, close: () => void, options: DriverOptions = {}): Database {
  return new Kysely<Tables>({
    dialect: {
      createDriver: () => new SqliteDriver(file, close, options),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
}

/** It does not migrate. */
export async function openSqlite(dataDir: string, options: DriverOptions = {}): Promise<Database> {
  requireUsableFiles(dataDir);
  refuseStaleWal(dataDir);
  createPrivately(sqlitePath(dataDir));
  const file = new DatabaseSync(sqlitePath(dataDir), { timeout: 0 });
  const close = (): void => {
    process.off('exit', close);
    closeWhole(file);
  };
  // Also when the process ends in a hurry, as under plain `next start`.
  process.on('exit', close);
  const db = kyselyOn(file, close, options);
  try {
    for (const pragma of PRAGMAS) await sql.raw(`pragma ${pragma}`).execute(db);
    // The change of mode needs room, and a backup must be had from a full disk too.
    if (!(await isDiskFull(dataDir))) await enterWalMode(db);
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return db;
}
