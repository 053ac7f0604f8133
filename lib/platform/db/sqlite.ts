import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { Kysely, type SqliteDatabase, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { LRUCache } from 'lru-cache';
import { migrate } from './migrate';
import type { Database, Tables } from './tables';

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

/** Kysely prepares each query anew, which costs more than running most of them. */
function reusingStatements(file: Sqlite.Database): SqliteDatabase {
  const statements = new LRUCache<string, Sqlite.Statement>({ max: 200, memoMethod: (text) => file.prepare(text) });
  return { prepare: (text) => statements.memo(text), close: () => file.close() };
}

export async function openSqlite(dataDir: string): Promise<Database> {
  const unwritable = unwritableFiles(dataDir);
  if (unwritable) throw new Error(unwritable);
  const file = new Sqlite(sqlitePath(dataDir));
  // FULL: a write is on the disk before the request that made it is answered.
  file.exec(
    'pragma busy_timeout = 5000; pragma journal_mode = WAL; pragma synchronous = FULL; pragma foreign_keys = ON',
  );
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: reusingStatements(file) }) });

  // Kysely takes no lock on SQLite. This one keeps out other processes, and a crash leaves no half migration.
  file.exec('begin immediate');
  try {
    await migrate(db);
    file.exec('commit');
  } catch (error) {
    file.exec('rollback');
    file.close();
    throw error;
  }
  return db;
}
