import { statSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { reasonOf } from '@/lib/platform/base/error-hints';
import { syncFolder } from '@/lib/platform/base/files';
import { sqliteFiles } from '@/lib/platform/db/sqlite-files';
import { isInContainer } from '@/lib/platform/settings/container';
import type { Settings } from '@/lib/platform/settings/settings';

async function refuseTarget(file: string, dataDir: string): Promise<void> {
  const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  // The rename would replace a pipe, a device or the link /dev/stdout.
  const isSpecial = dirname(file) === '/dev' || statSync(file, { throwIfNoEntry: false })?.isFile() === false;
  if (file === '-' || /[/\\]$/.test(file) || isSpecial) throw new Error('that is not a file.');
  if (!isFolder(dirname(file))) throw new Error(`there is no folder ${dirname(file)}.`);
  const target = join(await realpath(dirname(file)), basename(file));
  const folder = await realpath(dataDir).catch(() => dataDir);
  if ([...sqliteFiles(folder), join(folder, 'secret')].includes(target)) throw new Error('Scanpass uses that file.');
  const isOnRootDisk = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.dev === statSync('/').dev;
  if (isInContainer() && isOnRootDisk(dirname(target)) && !isOnRootDisk(folder)) {
    throw new Error(`it would be lost with this container. Write it to ${dataDir} or another volume, and copy it out.`);
  }
}

/** Writes a private draft, and gives it the name once it is on the disk. So a failure never replaces the last good backup. */
export async function writeAtomically<Result>(
  file: string,
  { DATA_DIR }: Settings,
  write: (draft: { path: string; handle: FileHandle }) => Promise<Result>,
): Promise<Result> {
  const path = `${file}.${process.pid}.part`;
  let handle: FileHandle | undefined;
  try {
    await refuseTarget(file, DATA_DIR);
    handle = await open(path, 'wx', 0o600);
    const result = await write({ path, handle });
    await handle.sync();
    await rename(path, file);
    await syncFolder(dirname(file));
    return result;
  } catch (cause) {
    throw new Error(`Nothing was written to ${file}: ${reasonOf(cause)}`, { cause });
  } finally {
    await handle?.close();
    if (handle) await rm(path, { force: true });
  }
}
