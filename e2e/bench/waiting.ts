import { sleep } from '../../lib/tooling/testing/processes';
import { connectClients, repeat } from './screens';
import { quantile } from './statistics';

const [FEW, MANY] = [1000, 10_000];
const LOGINS = 2000;
const LOGINS_AT_ONCE = 8;
// Longer than the heartbeat of a stream.
const IDLE_MS = 16_000;

function expectStillOpen(screens) {
  if (screens.some(({ stream }) => stream.destroyed)) throw new Error('A waiting stream was closed.');
}

async function idleRedisCommands(redis) {
  const ownCommands = /^cmdstat_(info|client|config|hello)/;
  await redis.ask('config', 'resetstat');
  await sleep(IDLE_MS);
  const lines = (await redis.ask('info', 'commandstats'))
    .split('\n')
    .filter((line) => line.startsWith('cmdstat_') && !ownCommands.test(line));
  return lines.reduce((sum, line) => sum + Number(/calls=(\d+)/.exec(line)[1]), 0);
}

/** On a new server, so that no earlier load has left free memory behind for the screens to use. */
export async function measureMemory(server) {
  const { openScreen, logIn, close } = await connectClients(server);
  await repeat(20, 1, logIn);
  const before = await server.probe();
  const screens = await repeat(MANY, 50, openScreen);
  const after = await server.probe();
  const idleCommands = server.redis && (await idleRedisCommands(server.redis));
  expectStillOpen(screens);
  const signalledAt = performance.now();
  await server.daemon.stop('SIGTERM');
  const exitMs = performance.now() - signalledAt;
  close();
  const kilobytesEach = (field) => (after[field] - before[field]) / MANY / 1000;
  return {
    residentKb: kilobytesEach('rss'),
    heapKb: kilobytesEach('heapUsed'),
    baseMb: before.rss / 1e6,
    idleCommands,
    exitMs,
  };
}

export async function measureLogins(server) {
  const { openScreen, logIn, close } = await connectClients(server);
  const batch = async () => {
    const before = await server.probe();
    const startedAt = performance.now();
    await repeat(LOGINS, LOGINS_AT_ONCE, logIn);
    const perSecond = (LOGINS / (performance.now() - startedAt)) * 1000;
    return { perSecond, cpuMs: ((await server.probe()).cpuBefore - before.cpuAfter) / LOGINS / 1000 };
  };

  const screens = await repeat(FEW, 50, openScreen);
  // The first batches warm the server up, or the later one would look cheap for that alone.
  await repeat(2, 1, batch);
  const amongFew = await batch();
  screens.push(...(await repeat(MANY - FEW, 50, openScreen)));
  const amongMany = await batch();
  const delays = await repeat(LOGINS, 1, logIn);
  expectStillOpen(screens);
  close();
  return {
    p50: quantile(delays, 0.5),
    p99: quantile(delays, 0.99),
    loginsPerSecond: amongMany.perSecond,
    cpuFew: amongFew.cpuMs,
    cpuMany: amongMany.cpuMs,
    growth: amongMany.cpuMs / amongFew.cpuMs,
  };
}
