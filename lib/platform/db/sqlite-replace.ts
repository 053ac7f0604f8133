// Puts another database in the place of the present one by a single rename, so that a crash leaves one or the other.

import { chownSync, existsSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { copyFile, link, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { syncFolder } from '@/lib/platform/base/files';
import { kyselyOn } from './sqlite';
import { createPrivately, hasWal, requireUsableFiles, sizeOf, sqliteFiles, sqlitePath } from './sqlite-files';
import { refuseStaleWal } from './sqlite-stale-wal';
import type { Database } from './tables';

export interface Replacement {
  /** Holds the new database, which `prepare` leaves closed. It is on the file system of the data folder. */
  folder: string;
  /** Runs while nothing else can use the present database. It gets that one, or the reason why it cannot be read. */
  prepare(present: Database | Error | undefined): Promise<void>;
  /** Makes the folder for the present database. */
  makeAside(): Promise<string>;
}

function attempt<Result>(work: () => Result): Result | Error {
  try {
    return work();
  } catch (error) {
    return error as Error;
  }
}

const inUse = (path: string, who: string): Error =>
  new Error(`${who} has ${path} open. Stop the server, and any other program that uses that file.`);

/** An idle program may hold no lock. Only Linux shows it, and only within this container. */
function refuseIfOpen(path: string): void {
  const namesIn = (folder: string): string[] => {
    const names = attempt(() => readdirSync(folder));
    return names instanceof Error ? [] : names;
  };
  const real = attempt(() => realpathSync(path));
  const hasIt = (pid: string): boolean =>
    namesIn(`/proc/${pid}/fd`).some((fd) => attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) === real);
  const pid = namesIn('/proc').find((name) => /^\d+$/.test(name) && hasIt(name));
  if (pid !== undefined) throw inUse(path, `Process ${pid}`);
}

/** Holds the lock until the file is closed. Returns why the database cannot be read, if so: no server starts on it then. */
function lockAndFoldWal(file: DatabaseSyncInstance, path: string, staleWal?: Error): Error | undefined {
  const failure = attempt(() => {
    file.exec('pragma locking_mode = exclusive; begin exclusive; rollback');
    // Under this lock, "delete" would leave a journal behind.
    if (!staleWal) file.exec('pragma journal_mode = truncate');
  });
  if (!(failure instanceof Error)) return staleWal;
  if (/database is locked|locking protocol/.test(failure.message)) throw inUse(path, 'Another program');
  return failure;
}

/** They keep their own names too, so the data folder is never without a database. */
async function setAside(dataDir: string, aside: string): Promise<void> {
  for (const path of sqliteFiles(dataDir).filter((path) => sizeOf(path) > 0)) {
    const target = join(aside, basename(path));
    await link(path, target).catch(() => copyFile(path, target));
  }
  await syncFolder(aside);
  await syncFolder(dataDir);
}

export async function replaceSqlite(dataDir: string, replacement: Replacement): Promise<void> {
  const path = sqlitePath(dataDir);
  requireUsableFiles(dataDir);
  refuseIfOpen(path);
  const { uid, gid } = statSync(existsSync(path) ? path : dataDir);
  const isPresent = sizeOf(path) > 0;
  const staleWal = attempt(() => refuseStaleWal(dataDir)) instanceof Error;
  // SQLite deletes a log that has no database.
  if (!isPresent && hasWal(dataDir)) await setAside(dataDir, await replacement.makeAside());
  createPrivately(path);
  const file = new DatabaseSync(path, { timeout: 0 });
  try {
    const unreadable = lockAndFoldWal(file, path, staleWal ? new Error('its -wal belongs to another one') : undefined);
    await replacement.prepare(isPresent ? (unreadable ?? kyselyOn(file, () => undefined)) : undefined);
    if (hasWal(replacement.folder)) throw new Error('The disk of DATA_DIR is full.');
    // Or the server could not write to what root restored.
    if (process.getuid?.() === 0) attempt(() => chownSync(sqlitePath(replacement.folder), uid, gid));
    if (isPresent) await setAside(dataDir, await replacement.makeAside());
    // Only a database that could not be read still has a log. Until that is gone, `refuseStaleWal` lets nobody start.
    const wal = hasWal(dataDir) ? `${path}-wal` : undefined;
    for (const other of sqliteFiles(dataDir)) if (other !== path && other !== wal) await rm(other, { force: true });
    await rename(sqlitePath(replacement.folder), path);
    if (wal) await rm(wal);
    await syncFolder(dataDir);
  } finally {
    file.close();
  }
}
