import { join, resolve } from 'node:path';
import { accepts, Daemon, freePort, removeFolder, tempFolder, until } from '../../lib/tooling/testing/processes';
import { startRedis } from '../../lib/tooling/testing/redis';

const PEERS = resolve('e2e/bench/peers');
const SCANPASS = [resolve('dist/scanpass.js')];

export const SERVERS = {
  scanpass: { label: 'Scanpass, embedded', args: SCANPASS },
  redis: { label: 'Scanpass, Redis', args: SCANPASS, redis: true },
  slow: { label: 'Scanpass, FAST_LANE=off', args: SCANPASS, env: { FAST_LANE: 'off' } },
  bare: { label: 'Bare node:http', args: [join(PEERS, 'bare.js')] },
  oidc: { label: 'oidc-provider', args: [join(PEERS, 'oidc-provider.js')] },
  betterAuth: {
    label: 'Better Auth in Next',
    args: [resolve('node_modules/next/dist/bin/next'), 'start', '-H', '127.0.0.1', join(PEERS, 'better-auth')],
  },
};

/** Runs `measure` on a new server, alone on core 0. Redis shares core 1 with the load. */
export async function withServer(name, measure, moreSettings = {}) {
  const { args, env, redis: needsRedis } = SERVERS[name];
  const [port, cwd] = [await freePort(), tempFolder()];
  const url = `http://127.0.0.1:${port}`;
  const redis = needsRedis ? await startRedis() : undefined;
  const command = ['--cpu-list', '0', process.execPath, '--expose-gc', '--import', join(PEERS, 'probe.js'), ...args];
  const settings = {
    HOST: '127.0.0.1',
    PORT: port,
    PUBLIC_URL: url,
    REDIS_URL: redis?.url,
    RATE_LIMITS: 'off',
    LOG_LEVEL: 'warn',
  };
  const server = new Daemon('taskset', command, {
    cwd,
    env: {
      PATH: process.env.PATH,
      NODE_ENV: 'production',
      NEXT_TELEMETRY_DISABLED: '1',
      ...settings,
      ...env,
      ...moreSettings,
    },
    isReady: () => accepts(port),
  });
  const probe = async () => {
    const start = server.output.length;
    server.child.kill('SIGUSR2');
    return JSON.parse(await until('the probe', () => /probe (.*)\n/.exec(server.output.slice(start))?.[1]));
  };
  try {
    await server.start();
    return await measure({ name, url, port, redis, probe, daemon: server });
  } finally {
    await Promise.all([server.kill(), redis?.dispose()]);
    removeFolder(cwd);
  }
}
