// SQLite applies whatever write-ahead log lies beside a database, and one from another moment damages it.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { DatabaseSync } from '@photostructure/sqlite';
import { hasWal, sizeOf, sqlitePath } from './sqlite-files';

// https://www.sqlite.org/fileformat2.html#file_format_version_numbers
const [WRITE_VERSION_OFFSET, WITHOUT_WAL] = [18, 1];

/** Our backups, and a file that was closed cleanly, say in their header that they have no log. */
export function isWithoutWal(path: string): boolean {
  const [version, descriptor] = [Buffer.alloc(1), openSync(path, 'r')];
  try {
    readSync(descriptor, version, 0, 1, WRITE_VERSION_OFFSET);
  } finally {
    closeSync(descriptor);
  }
  return version[0] === WITHOUT_WAL;
}

/** True of a copy that was put there later, and now and then of a sound database. */
function isNewerThanWal(path: string): boolean {
  return statSync(path).ctimeMs > (statSync(`${path}-wal`, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
}

/** It reads the whole file, and read-only, so that the log is not written into it. */
function isDamagedWithWal(path: string): boolean {
  const file = new DatabaseSync(path, { readOnly: true });
  try {
    // Not by `prepare`: a statement keeps the file open and locked until it is garbage collected.
    let isDamaged = false;
    file.function('note', (verdict: string) => Number((isDamaged = verdict !== 'ok')));
    file.exec('select note(integrity_check) from pragma_integrity_check limit 1');
    return isDamaged;
  } catch (error) {
    return /malformed/.test(String(error));
  } finally {
    file.close();
  }
}

/** Call it before SQLite opens the file: closing any descriptor of it would release this process's locks. */
export function refuseStaleWal(dataDir: string): void {
  const path = sqlitePath(dataDir);
  if (!hasWal(dataDir) || sizeOf(path) === 0) return;
  // The log is looked for again, because a process may have closed the file meanwhile.
  const isStale = isWithoutWal(path) ? hasWal(dataDir) : isNewerThanWal(path) && isDamagedWithWal(path);
  if (!isStale) return;
  throw new Error(
    `${path}-wal is left from the database that this copy replaced, and would damage it. ` +
      `Delete ${path}-wal and ${path}-shm, or put the former database back.`,
  );
}
