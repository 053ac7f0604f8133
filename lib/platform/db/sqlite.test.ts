import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { FOR_NODE } from '@/lib/tooling/tasks/bundles';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { openDatabases } from './open';

// Root may write to any file, so this runs in a process that can stop being root.
const START = `
  import { checkStores } from '@/lib/program/commands/check-stores';
  import { openWritableDatabases } from './open';
  import { exitWithFailure } from '@/lib/program/server/exit';
  import { loadSettings } from '@/lib/platform/settings/settings';
  if (process.getuid() === 0) process.setuid('nobody');
  try {
    const settings = loadSettings({ HOST: '127.0.0.1' }, process.env.FOLDER);
    console.log((await checkStores(settings))[0].text);
    await (await openWritableDatabases(settings)).close();
  } catch (error) {
    exitWithFailure(error);
  }`;

function newFolder() {
  const folder = tempFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}

test.skipIf(!process.getuid)('a data file that this user may not use stops start-up, and is named', () => {
  const input = buildSync({ ...FOR_NODE, stdin: { contents: START, resolveDir: '.' }, write: false }).outputFiles[0]
    .text;
  const FOLDER = newFolder();
  chmodSync(FOLDER, 0o777);
  const start = () =>
    spawnSync(process.execPath, ['--input-type=module'], { input, env: { FOLDER }, encoding: 'utf8' });
  expect(start()).toMatchObject({ status: 0, stderr: '' });

  const paths = ['scanpass.db', 'scanpass.db-wal', 'scanpass.db-shm'].map((name) => join(FOLDER, 'data', name));
  for (const path of paths) {
    if (!existsSync(path)) writeFileSync(path, '');
    chmodSync(path, 0o444);
  }
  const named = expect.stringContaining(`may not write to ${paths.join(', ')}.`);
  expect(start()).toMatchObject({ status: 1, stdout: named, stderr: named });

  chmodSync(join(FOLDER, 'data/secret'), 0);
  expect(start()).toMatchObject({ status: 1, stderr: expect.stringContaining('data/secret cannot be read') });
});

test('a file that is no database is named', async () => {
  const DATA_DIR = newFolder();
  writeFileSync(join(DATA_DIR, 'scanpass.db'), 'Some other file. '.repeat(20));
  await expect(openDatabases({ DATA_DIR })).rejects.toThrow(/scanpass.db cannot be used: file is not a database/);
});
