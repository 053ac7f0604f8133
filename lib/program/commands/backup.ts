import { createHmac } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import { audit, BY_COMMAND } from '@/lib/core/audit/audit';
import { reasonOf } from '@/lib/platform/base/advice';
import { restoreBackup, writeBackup } from '@/lib/platform/db/backup';
import type { Database } from '@/lib/platform/db/tables';
import { encodingOf } from '@/lib/platform/settings/text-file';
import { withProgress, writeToStdout } from './output';
import { withDatabase } from './with-database';

/** Tells whether two instances share a secret, and nothing about it. */
const fingerprintOf = (secret = ''): string => createHmac('sha256', secret).update('backup').digest('hex').slice(0, 16);

/** The work is done by then. A backup must also be had from a read-only replica or a full disk. */
function auditIfAble(db: Database, action: string, rows: number): Promise<void> {
  return audit(db, BY_COMMAND, action, undefined, { rows }).catch((error: unknown) =>
    console.warn(`Warning: this is not in the audit log, which cannot be written: ${reasonOf(error)}`),
  );
}

export function exportBackup(file = '-'): Promise<void> {
  return withDatabase('existing', async (db, { SECRET }) => {
    const fingerprint = fingerprintOf(SECRET[0]);
    const writeBy = (write: (text: string) => Promise<void>): Promise<number> =>
      withProgress('Rows exported', (onRows) => writeBackup(db, fingerprint, write, onRows), {
        printing: file === '-',
      });
    if (file === '-') return auditIfAble(db, 'backup.exported', await writeBy(writeToStdout));

    // Written aside, so that a failure never replaces the last good backup.
    const draft = `${file}.${process.pid}.part`;
    const handle = await open(draft, 'wx', 0o600);
    try {
      const rows = await writeBy((text) => handle.appendFile(text));
      await handle.sync();
      await rename(draft, file);
      console.log(`Wrote ${rows} rows to ${file}. It holds password hashes and the signing keys: keep it private.`);
      await auditIfAble(db, 'backup.exported', rows);
    } finally {
      await handle.close();
      await rm(draft, { force: true });
    }
  });
}

/** PowerShell's ">" saves as UTF-16. */
async function* linesOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  for await (const chunk of bytes) {
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    const lines = (unfinished + decoder.decode(chunk, { stream: true })).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  yield unfinished;
}

export async function importBackup(file = '-'): Promise<void> {
  const bytes = file === '-' ? process.stdin : (await open(file)).createReadStream();
  await withDatabase('any', async (db, { SECRET }) => {
    const restoring = withProgress('Rows imported', (onRows) => restoreBackup(db, linesOf(bytes), onRows));
    const { rows, secretFingerprint } = await restoring.catch((cause: Error) => {
      throw new Error(`Nothing was imported. ${cause.message}`, { cause });
    });
    console.log(`Imported ${rows} rows.`);
    await auditIfAble(db, 'backup.imported', rows);
    if (SECRET.map(fingerprintOf).includes(secretFingerprint)) return;
    console.warn(
      'Warning: SECRET is not that of the old instance, so its cookies will not open here, ' +
        'nor will its sealed signing keys: a new key will sign in their place. ' +
        'Set SECRET to the old value (or to the content of the old data/secret) to keep everyone signed in.',
    );
  });
}
