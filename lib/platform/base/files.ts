import { chmodSync, fchmodSync, fstatSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';

const GROUP_AND_OTHERS = 0o077;

/** Leaves a file, given by path or descriptor, to its owner. False if that is impossible. Folders, pipes and devices stay as they are. */
export function makePrivate(file: string | number): boolean {
  try {
    const stats = typeof file === 'string' ? statSync(file) : fstatSync(file);
    if (!stats.isFile() || (stats.mode & GROUP_AND_OTHERS) === 0) return true;
    if (typeof file === 'string') chmodSync(file, stats.mode & 0o700);
    else fchmodSync(file, stats.mode & 0o700);
    return true;
  } catch {
    return false;
  }
}

/** Puts the folder's entries on the disk, where that can be asked for: Windows cannot open a folder. */
export async function syncFolder(path: string): Promise<void> {
  await open(path)
    .then((folder) => folder.sync().finally(() => folder.close()))
    .catch(() => undefined);
}
