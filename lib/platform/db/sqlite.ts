import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { Kysely, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import Sqlite from 'libsql';
import { LogSyncer } from './log-syncer';
import { migrate } from './migrate';
import { DirectAdapter, SqliteDriver } from './sqlite-driver';
import type { Database, Tables } from './tables';

const CACHE_KIB = 16_384;

export const sqlitePath = (dataDir: string): string => join(dataDir, 'scanpass.db');

function isBarred(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

/** A sentence that names them, if there are any. SQLite would open them read-only, and say nothing. */
export function unwritableFiles(dataDir: string): string | undefined {
  const barred = ['', '-wal', '-shm', '-journal'].map((suffix) => sqlitePath(dataDir) + suffix).filter(isBarred);
  if (barred.length === 0) return undefined;
  return `This user may not write to ${barred.join(', ')}. Use chown and chmod to allow it.`;
}

export async function openSqlite(dataDir: string): Promise<Database> {
  const unwritable = unwritableFiles(dataDir);
  if (unwritable) throw new Error(unwritable);
  const file = new Sqlite(sqlitePath(dataDir));
  // NORMAL leaves out the sync after each commit. The driver waits for ours, so a write is on the disk when it returns.
  file.exec(
    'pragma busy_timeout = 5000; pragma journal_mode = WAL; pragma synchronous = NORMAL; pragma foreign_keys = ON',
  );
  // Or building an index would sort the whole table in memory.
  file.exec('pragma temp_store = FILE');
  file.exec(`pragma cache_size = -${CACHE_KIB}`);
  const driver = new SqliteDriver(file, new LogSyncer(`${sqlitePath(dataDir)}-wal`));
  const db = new Kysely<Tables>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new DirectAdapter(driver),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });

  // Kysely takes no lock on SQLite. This one keeps out other processes, and a crash leaves no half migration.
  file.exec('begin immediate');
  try {
    await migrate(db);
    file.exec('commit');
  } catch (error) {
    file.exec('rollback');
    await driver.destroy();
    throw error;
  }
  return db;
}
