// Runs one task of this folder on a fresh clone. Plain JavaScript, because nothing is installed yet.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

const INSTALL_STAMP = 'node_modules/.scanpass-installed';

/** @returns {void} */
function requireSupportedNode() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Scanpass needs Node.js 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

/** @returns {void} */
function installWhatIsMissing() {
  const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(INSTALL_STAMP) && readFileSync(INSTALL_STAMP, 'utf8') === wanted) return;
  console.log('Installing packages…');
  const { status } = spawnSync(
    'npm install --global=false --dry-run=false --no-save --include=dev --ignore-scripts --no-audit --no-fund',
    {
      shell: true,
      stdio: 'inherit',
    },
  );
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(INSTALL_STAMP, wanted);
}

requireSupportedNode();
process.chdir(fileURLToPath(new URL('../../..', import.meta.url)));
process.env.NEXT_TELEMETRY_DISABLED = '1';
installWhatIsMissing();

const [task] = process.argv.splice(2, 1);
const bundle = `dist/tasks/${task}.js`;
// Built aside and then moved, because the same task may be starting in another process.
const outfile = `${bundle}.${process.pid}`;
const { build, stop } = await import('esbuild');
await build({
  entryPoints: [`lib/tooling/tasks/${task}.ts`],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
await stop();
renameSync(outfile, bundle);
await import(pathToFileURL(bundle).href);
