import { createHmac } from 'node:crypto';
import { open } from 'node:fs/promises';
import { sql } from 'kysely';
import { audit, BY_COMMAND } from '@/lib/core/audit/audit';
import { reasonOf } from '@/lib/platform/base/error-hints';
import { makePrivate } from '@/lib/platform/base/files';
import { linesOf, restoreBackup, writeBackup } from '@/lib/platform/db/backup';
import { isMigrated } from '@/lib/platform/db/migrate';
import { SQLITE_LOCK_TIMEOUT_MS, unusable } from '@/lib/platform/db/open';
import { openSqlite } from '@/lib/platform/db/sqlite';
import { sizeOf } from '@/lib/platform/db/sqlite-files';
import type { Database } from '@/lib/platform/db/tables';
import { loadSettings } from '@/lib/platform/settings/settings';
import { withProgress, writeToStdout } from './output';
import { requireDatabase, withDatabase } from './with-database';
import { writeAtomically } from './write-atomically';

const KEEP_PRIVATE = 'It holds password hashes and the signing keys: keep it private.';

/** Tells whether two instances share a secret, and nothing about it. */
export const fingerprintOf = (secret = ''): string =>
  createHmac('sha256', secret).update('backup').digest('hex').slice(0, 16);

/** The work is done by then. A backup must also be had from a read-only replica or a full disk. */
function auditIfAble(db: Database, action: string, detail: Record<string, number>): Promise<void> {
  return audit(db, BY_COMMAND, action, undefined, detail).catch((error: unknown) =>
    console.warn(`Warning: this is not in the audit log, which cannot be written: ${reasonOf(error)}`),
  );
}

export function exportBackup(file = '-'): Promise<void> {
  return withDatabase('existing', async (db, settings) => {
    const fingerprint = fingerprintOf(settings.SECRET[0]);
    const writeBy = (write: (text: string) => Promise<void>): Promise<number> =>
      withProgress('Rows exported', (onRows) => writeBackup(db, fingerprint, write, onRows), {
        printing: file === '-',
      });
    if (file === '-') {
      if (!makePrivate(process.stdout.fd)) console.warn(`Warning: other users can read that file. ${KEEP_PRIVATE}`);
      return auditIfAble(db, 'backup.exported', { rows: await writeBy(writeToStdout) });
    }

    const rows = await writeAtomically(file, settings, (draft) => writeBy((text) => draft.handle.appendFile(text)));
    console.log(`Wrote ${rows} rows to ${file}. ${KEEP_PRIVATE}`);
    await auditIfAble(db, 'backup.exported', { rows });
  });
}

/** It does not migrate, so that a copy made before an upgrade is a way back. */
export async function copyDatabase(file: string): Promise<void> {
  const settings = loadSettings();
  if (settings.DATABASE_URL !== undefined) {
    throw new Error('"backup" copies SQLite, and DATABASE_URL is set. Use "scanpass export", or pg_dump.');
  }
  requireDatabase(settings);
  const db = await openSqlite(settings.DATA_DIR, { timeoutMs: SQLITE_LOCK_TIMEOUT_MS }).catch((cause: unknown) =>
    Promise.reject(unusable(settings, cause)),
  );
  try {
    await writeAtomically(file, settings, ({ path }) => sql`vacuum into ${path}`.execute(db));
    console.log(`Copied the database to ${file}. ${KEEP_PRIVATE}`);
    if (await isMigrated(db)) await auditIfAble(db, 'backup.exported', { bytes: sizeOf(file) });
  } finally {
    await db.destroy();
  }
}

export async function importBackup(file = '-'): Promise<void> {
  const bytes = file === '-' ? process.stdin : (await open(file)).createReadStream();
  await withDatabase('empty', async (db, { SECRET }) => {
    const restoring = withProgress('Rows imported', (onRows, report) =>
      restoreBackup(db, linesOf(bytes), { secrets: SECRET, report }, onRows),
    );
    const { rows, secretFingerprint } = await restoring.catch((cause: Error) => {
      throw new Error(`Nothing was imported. ${cause.message}`, { cause });
    });
    console.log(`Imported ${rows} rows.`);
    await auditIfAble(db, 'backup.imported', { rows });
    if (SECRET.map(fingerprintOf).includes(secretFingerprint)) return;
    console.warn(
      'Warning: SECRET is not that of the old instance, so its cookies will not open here, ' +
        'nor will its sealed signing keys: a new key will sign in their place. ' +
        "The console's providers, webhooks and mail server will not be in use. " +
        'Set SECRET to the old value (or to the content of the old data/secret) to keep everyone signed in.',
    );
  });
}
