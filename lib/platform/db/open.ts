import { explain } from '@/lib/platform/base/advice';
import type { Settings } from '@/lib/platform/settings/settings';
import { migrate, MIGRATIONS } from './migrate';
import { openPostgres } from './postgres';
import { POSTGRES_ADVICE } from './postgres-advice';
import { findSchema } from './postgres-schema';
import { openSqlite, sqlitePath } from './sqlite';
import type { Database } from './tables';
import { checkWritable } from './writable';

export interface Databases {
  /** For requests: it gives up quickly. */
  db: Database;
  /** For work that may take long. */
  patientDb: Database;
  close: () => Promise<void>;
}

type Where = Pick<Settings, 'DATABASE_URL' | 'DATA_DIR'>;

function unusable({ DATABASE_URL, DATA_DIR }: Where, cause: unknown): Error {
  const [name, advice] =
    DATABASE_URL === undefined
      ? [`SQLite at ${sqlitePath(DATA_DIR)}`, []]
      : ['PostgreSQL at DATABASE_URL', POSTGRES_ADVICE];
  return new Error(`${name} cannot be used: ${explain(cause, advice)}`, { cause });
}

/** Opens the database and brings it up to date. Nodes may do so together. */
export async function openDatabases(where: Where, onFailure: () => void = () => undefined): Promise<Databases> {
  const { DATABASE_URL, DATA_DIR } = where;
  if (DATABASE_URL === undefined) {
    const db = await openSqlite(DATA_DIR).catch((error: unknown) => Promise.reject(unusable(where, error)));
    return { db, patientDb: db, close: () => db.destroy() };
  }
  const db = openPostgres(DATABASE_URL, 'prompt', onFailure);
  const patientDb = openPostgres(DATABASE_URL, 'patient', onFailure);
  const close = async (): Promise<void> => void (await Promise.all([db.destroy(), patientDb.destroy()]));
  try {
    await migrate(patientDb, MIGRATIONS, (await findSchema(patientDb)).name);
  } catch (error) {
    await close();
    throw unusable(where, error);
  }
  return { db, patientDb, close };
}

/** For the server. An export or a listing can do with a read-only replica. */
export async function openWritableDatabases(where: Where, onFailure?: () => void): Promise<Databases> {
  const databases = await openDatabases(where, onFailure);
  try {
    await checkWritable(databases.patientDb);
  } catch (error) {
    await databases.close();
    throw unusable(where, error);
  }
  return databases;
}
