import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Device } from '../../lib/tooling/testing/device';
import { Daemon, freePort, removeFolder, tempFolder } from '../../lib/tooling/testing/processes';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const NEXT_START = [
  process.execPath,
  join(ROOT, 'node_modules/next/dist/bin/next'),
  'start',
  '-H',
  '127.0.0.1',
  ROOT,
];

/** The production build in a folder of its own. `config` becomes its scanpass.yaml; the rest are settings. */
export async function startScanpass({
  config,
  command = [process.execPath, join(ROOT, 'dist/scanpass.js')],
  ...settings
} = {}) {
  const port = settings.PORT ?? (await freePort());
  const url = `http://127.0.0.1:${port}`;
  const folder = tempFolder();
  const CONFIG_FILE = join(folder, 'scanpass.yaml');
  writeFileSync(CONFIG_FILE, JSON.stringify(config ?? {}));
  const env = {
    PATH: process.env.PATH,
    NEXT_TELEMETRY_DISABLED: '1',
    HOST: '127.0.0.1',
    PORT: port,
    PUBLIC_URL: url,
    DATA_DIR: join(folder, 'data'),
    CONFIG_FILE,
    ...settings,
  };
  const device = (headers) => new Device(url, headers);
  const isReady = () =>
    fetch(`${url}/icon.svg`, { method: 'HEAD' }).then(
      ({ ok }) => ok,
      () => false,
    );
  const server = new Daemon(command[0], command.slice(1), { cwd: folder, env, isReady });
  const dispose = () => server.kill().then(() => removeFolder(folder));
  await server.start().catch((error) => dispose().then(() => Promise.reject(error)));
  return Object.assign(server, { url, port, env, folder, device, dispose });
}
