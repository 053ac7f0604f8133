import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { writeAtomically } from './write-atomically';

// It stands for a volume.
const VOLUME = '/dev/shm';

test.skipIf(!existsSync(VOLUME))(
  'a backup is not written where it would be lost with its container',
  async ({ skip }) => {
    const folder = tempFolder();
    onTestFinished(() => removeFolder(folder));
    skip(statSync(folder).dev !== statSync('/').dev, 'the temporary folder is a volume too');
    const write = () => writeAtomically(join(folder, 'backup'), { DATA_DIR: VOLUME }, async () => 'written');
    vi.stubEnv('container', '');
    expect(await write()).toBe('written');
    vi.stubEnv('container', 'oci');
    await expect(write()).rejects.toThrow('it would be lost with this container');
  },
);
