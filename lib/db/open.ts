import { Problem } from '@/lib/base/problem';
import type { Settings } from '@/lib/settings/settings';
import { migrate } from './migrate';
import { openPostgres } from './postgres';
import { openSqlite } from './sqlite';
import type { Database } from './tables';

export interface Databases {
  /** For requests: it gives up quickly. */
  db: Database;
  /** For work that may take long. */
  patientDb: Database;
  close: () => Promise<void>;
}

/** Opens the database and brings it up to date. Nodes may do so together. */
export async function openDatabases(
  { DATABASE_URL, DATA_DIR }: Pick<Settings, 'DATABASE_URL' | 'DATA_DIR'>,
  onFailure: () => void = () => undefined,
): Promise<Databases> {
  if (DATABASE_URL === undefined) {
    const db = await openSqlite(DATA_DIR);
    return { db, patientDb: db, close: () => db.destroy() };
  }
  const db = openPostgres(DATABASE_URL, 'prompt', onFailure);
  const patientDb = openPostgres(DATABASE_URL, 'patient', onFailure);
  const close = async (): Promise<void> => void (await Promise.all([db.destroy(), patientDb.destroy()]));
  try {
    await migrate(patientDb);
  } catch (error) {
    await close();
    if (!(error instanceof Problem)) throw error;
    const { message, code } = error.cause as NodeJS.ErrnoException;
    throw new Error(`PostgreSQL at DATABASE_URL cannot be used: ${message || code}.`, { cause: error });
  }
  return { db, patientDb, close };
}
