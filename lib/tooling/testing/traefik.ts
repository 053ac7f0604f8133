import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { Daemon, freePort, removeFolder, tempFolder } from './processes';

export const hasTraefik = Boolean(process.env.TRAEFIK_PATH);

/** A real Traefik on loopback, with this dynamic configuration and its own default certificate. */
export async function startTraefik(port, config) {
  const [folder, readyPort] = [tempFolder(), await freePort()];
  const ready = { rule: 'Path(`/ready`)', priority: 1000, entryPoints: ['ready'], service: 'ping@internal' };
  writeFileSync(
    join(folder, 'routes.yml'),
    stringify({ http: { ...config.http, routers: { ...config.http.routers, ready } } }),
  );
  const args = [
    ...['--global.checkNewVersion=false', '--global.sendAnonymousUsage=false', '--ping.manualRouting'],
    ...[`--entryPoints.sites.address=127.0.0.1:${port}`, `--entryPoints.ready.address=127.0.0.1:${readyPort}`],
    `--providers.file.filename=${join(folder, 'routes.yml')}`,
  ];
  // It listens before it has read its files.
  const isReady = () =>
    fetch(`http://127.0.0.1:${readyPort}/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  const traefik = await new Daemon(process.env.TRAEFIK_PATH, args, {
    cwd: folder,
    env: { HOME: folder },
    isReady,
  }).start();
  return Object.assign(traefik, { dispose: () => traefik.kill().then(() => removeFolder(folder)) });
}
