import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startPostgres } from '../../lib/tooling/testing/postgres';
import { accepts, Daemon, freePort, removeFolder, sleep, tempFolder, until } from '../../lib/tooling/testing/processes';
import { startRedis } from '../../lib/tooling/testing/redis';

const PEERS = resolve('e2e/bench/peers');
export const SCANPASS = resolve('dist/scanpass.js');
export const SECRET = 'a secret for the benchmark and nothing else';
export const GUARDED = 'https://wiki.example';
const APPS = [
  { client_id: 'tv', device_grant: true },
  { client_id: 'wiki', gate: [GUARDED], allow: ['staff'] },
];

export const SERVERS = {
  scanpass: { label: 'Embedded', args: [SCANPASS] },
  redis: { label: 'Redis and SQLite', args: [SCANPASS], redis: true },
  postgres: { label: 'Redis and PostgreSQL', args: [SCANPASS], redis: true, postgres: true },
  slow: { label: 'FAST_LANE=off', args: [SCANPASS], env: { FAST_LANE: 'off' } },
  bare: { label: 'Bare node:http', args: [join(PEERS, 'bare.js')] },
  oidc: { label: 'oidc-provider', args: [join(PEERS, 'oidc-provider.js')] },
  betterAuth: {
    label: 'Better Auth in Next',
    args: [resolve('node_modules/next/dist/bin/next'), 'start', '-H', '127.0.0.1', join(PEERS, 'better-auth')],
  },
};

async function within(seconds, work) {
  const giveUp = new AbortController();
  const late = sleep(seconds * 1000, undefined, giveUp).then(() => {
    throw new Error(`A measurement took over ${seconds} s.`);
  });
  return Promise.race([work, late]).finally(() => giveUp.abort());
}

/** The folder and the settings of one installation, with its stores running. They share core 1 with the load. */
export async function withStores(needs, work) {
  const [port, cwd] = [await freePort(), tempFolder()];
  const redis = needs.redis ? await startRedis() : undefined;
  const postgres = needs.postgres ? await startPostgres() : undefined;
  writeFileSync(join(cwd, 'scanpass.yaml'), JSON.stringify({ apps: APPS }));
  const env = {
    PATH: process.env.PATH,
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    HOST: '127.0.0.1',
    PORT: String(port),
    PUBLIC_URL: `http://127.0.0.1:${port}`,
    SECRET,
    REDIS_URL: redis?.url,
    DATABASE_URL: await postgres?.newDatabase(),
    RATE_LIMITS: 'off',
    LOG_LEVEL: 'warn',
    ...needs.env,
  };
  try {
    return await work({ port, url: env.PUBLIC_URL, cwd, env, redis, postgres });
  } finally {
    await Promise.all([redis?.dispose(), postgres?.dispose()]);
    removeFolder(cwd);
  }
}

/** Runs `measure` on a new server process, alone on core 0, for `seconds` at most. */
export async function withProcess(name, stores, measure, seconds = 240) {
  const { port, url, cwd, env } = stores;
  const { args } = SERVERS[name];
  const command = ['--cpu-list', '0', process.execPath, '--expose-gc', '--import', join(PEERS, 'probe.js'), ...args];
  const daemon = new Daemon('taskset', command, { cwd, env, isReady: () => accepts(port) });
  const probe = async () => {
    const start = daemon.output.length;
    daemon.child.kill('SIGUSR2');
    return JSON.parse(await until('the probe', () => /probe (.*)\n/.exec(daemon.output.slice(start))?.[1]));
  };
  try {
    const launchedAt = performance.now();
    await daemon.start();
    const startMs = performance.now() - launchedAt;
    // Once Next has rendered a page, every promise in the process costs more. A server in use has rendered one.
    if (args[0] === SCANPASS) await (await fetch(`${url}/signin`)).text();
    return await within(seconds, measure({ ...stores, name, probe, daemon, startMs }));
  } finally {
    await daemon.kill();
  }
}

/** `prepare` gets the stores before the server starts. */
export function withServer(name, measure, { env, prepare, seconds } = {}) {
  return withStores({ ...SERVERS[name], env: { ...SERVERS[name].env, ...env } }, async (stores) => {
    if (SERVERS[name].args[0] === SCANPASS) await prepare?.(stores);
    return withProcess(name, stores, measure, seconds);
  });
}
