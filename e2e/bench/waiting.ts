import { sleep } from '../../lib/tooling/testing/processes';
import { perSecond, repeat, timed } from './loops';
import { Figures } from './report';
import { compare } from './rounds';
import { connectClients } from './screens';
import { quantile } from './statistics';

const [FEW, MANY] = [1000, 10_000];
const LOGINS = { count: 2000, seconds: 5 };
// Longer than the heartbeat of a stream.
const IDLE_MS = 16_000;

async function openScreens(count, openScreen) {
  const screens = await repeat({ count, seconds: 60, atOnce: 50 }, openScreen);
  if (screens.length < count) throw new Error(`Only ${screens.length} of ${count} screens opened in a minute.`);
  return screens;
}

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
export async function memory() {
  const figures = new Figures({
    baseMb: 'Memory with no screens, MB',
    residentKb: 'Memory for a screen, KB',
    idleCommands: 'Redis commands in 16 idle seconds',
    exitMs: 'SIGTERM to exit, ms',
  });
  await compare(figures, ['scanpass', 'redis', 'bare'], async (server, record) => {
    const { openScreen, logIn, close } = await connectClients(server);
    await repeat({ count: 20, seconds: 5 }, () => logIn());
    const before = await server.probe();
    const screens = await openScreens(MANY, openScreen);
    record({ baseMb: before.rss / 1e6, residentKb: ((await server.probe()).rss - before.rss) / MANY / 1000 });
    if (server.redis) record({ idleCommands: await idleRedisCommands(server.redis) });
    expectStillOpen(screens);
    record({ exitMs: await timed(() => server.daemon.stop('SIGTERM')) });
    close();
  });
  figures.printRatio('residentKb', ['scanpass', 'redis'], 'bare');
}

export async function logins() {
  const figures = new Figures({
    cpuFew: 'CPU for a login among 1,000 screens, ms',
    cpuMany: 'CPU for a login among 10,000 screens, ms',
    loginsPerSecond: 'Whole logins a second',
    p50: 'Confirm to event, p50, ms',
    p99: 'Confirm to event, p99, ms',
  });
  await compare(figures, ['scanpass', 'redis', 'postgres', 'bare'], async (server, record) => {
    const { openScreen, logIn, close } = await connectClients(server);
    const batch = async () => {
      const before = await server.probe();
      let done = 0;
      const rate = await perSecond({ ...LOGINS, atOnce: 8 }, () => logIn().then(() => done++));
      return { rate, cpuMs: ((await server.probe()).cpuBefore - before.cpuAfter) / done / 1000 };
    };

    const screens = await openScreens(FEW, openScreen);
    // Warms the server up, or the later batch would look cheap for that alone.
    await repeat({ count: 4000, seconds: 8, atOnce: 8 }, () => logIn());
    record({ cpuFew: (await batch()).cpuMs });
    screens.push(...(await openScreens(MANY - FEW, openScreen)));
    const { rate, cpuMs } = await batch();
    record({ cpuMany: cpuMs, loginsPerSecond: rate });
    const delays = await repeat(LOGINS, () => logIn());
    record({ p50: quantile(delays, 0.5), p99: quantile(delays, 0.99) });
    expectStillOpen(screens);
    close();
  });
  for (const field of ['p50', 'p99']) figures.printRatio(field, ['scanpass', 'redis', 'postgres'], 'bare');
}
