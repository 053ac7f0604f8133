// The real route handlers and stores with no HTTP server in between, so that a test can move the clock.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { stampPeer } from '@/lib/platform/http/peer';
import { loadSettings } from '@/lib/platform/settings/settings';
import { startServices } from '@/lib/program/server/open-services';
import { Device } from './device';
import { removeFolder, tempFolder } from './processes';

const ROUTES = Object.entries(import.meta.glob('../../../app/**/route.ts', { exhaustive: true }))
  .map(([file, load]) => ({ path: file.slice('../../../app'.length, -'/route.ts'.length), load }))
  .sort((a, b) => a.path.split('[').length - b.path.split('[').length)
  .map(({ path, load }) => ({ pattern: new RegExp(`^${path.replace(/\[(\w+)\]/g, '(?<$1>[^/]+)')}$`), load }));

async function send(address, url, init) {
  const { pathname, host } = new URL(url);
  const { pattern, load } = ROUTES.find(({ pattern }) => pattern.test(pathname));
  const message = { socket: { remoteAddress: address }, headers: { host, ...init.headers }, rawHeaders: [] };
  stampPeer(message);
  const handler = (await load())[init.method ?? 'GET'];
  return handler(new Request(url, { ...init, headers: message.headers }), { params: pattern.exec(pathname).groups });
}

/** `config` becomes scanpass.yaml; the rest are settings. */
export async function startInProcess({ config, ...environment } = {}, folder = undefined) {
  const home = folder ?? tempFolder();
  if (config) writeFileSync(join(home, 'scanpass.yaml'), JSON.stringify(config));
  const loopback = { HOST: '127.0.0.1', PUBLIC_URL: 'http://127.0.0.1:3000', LOG_LEVEL: 'error' };
  const services = await startServices(loadSettings({ ...loopback, ...environment }, home));
  onTestFinished(async () => {
    vi.useRealTimers();
    await services.close();
    if (!folder) removeFolder(home);
  });
  const device = (address = '127.0.0.1', headers = {}) =>
    new Device(services.settings.PUBLIC_URL, headers, (url, init) => send(address, url, init));
  return { services, folder: home, device };
}

/** Moves `Date.now()` on, and leaves timers alone. */
export function skipSeconds(seconds) {
  vi.setSystemTime(Date.now() + seconds * 1000);
}
