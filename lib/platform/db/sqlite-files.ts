// SQLite's files, as the operating system sees them.

import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { join } from 'node:path';

// A few sign-ins' worth.
const LEAST_FREE_BYTES = 256 * 1024;

export const sqlitePath = (dataDir: string): string => join(dataDir, 'scanpass.db');

export const sqliteFiles = (dataDir: string): string[] =>
  ['', '-wal', '-shm', '-journal'].map((suffix) => sqlitePath(dataDir) + suffix);

export const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export const hasWal = (dataDir: string): boolean => sizeOf(`${sqlitePath(dataDir)}-wal`) > 0;

/** SQLite would let everyone read a new database. It gives the log and the other files the database's mode. */
export function createPrivately(path: string): void {
  // Never one that is there: closing any descriptor of it would release this process's locks.
  if (!existsSync(path)) writeFileSync(path, '', { flag: 'a', mode: 0o600 });
}

function isBarred(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

export function requireUsableFiles(dataDir: string): void {
  const barred = sqliteFiles(dataDir).filter(isBarred);
  // SQLite would open them read-only, and say nothing.
  if (barred.length > 0) {
    throw new Error(`This user may not write to ${barred.join(', ')}. Use chown and chmod to allow it.`);
  }
}

export async function isDiskFull(dataDir: string): Promise<boolean> {
  const { blocks, bfree, bavail, bsize } = await statfs(dataDir);
  // Some network file systems report no size at all.
  return blocks > 0 && (process.getuid?.() === 0 ? bfree : bavail) * bsize < LEAST_FREE_BYTES;
}
