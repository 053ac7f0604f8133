import { once } from 'node:events';
import { sleep } from '../../lib/tooling/testing/processes';
import { asForm } from './client';
import { repeat } from './loops';
import { Figures } from './report';
import { connectClients } from './screens';
import { withServer } from './servers';

const MINUTES = Number(process.env.SOAK_MINUTES ?? 20);
const SCREENS = 1000;
const CODE_SECONDS = 20;

/** One screen's visit. Most wait until their code expires or leave early; a few log in, load a page or use OAuth. */
async function visit({ openScreen, logIn, text }, number) {
  const kind = number % 100;
  if (kind < 5) return logIn();
  if (kind < 10) return text(asForm('/oauth/device', { client_id: 'tv' }));
  if (kind < 16) return text({ path: kind === 15 ? '/login' : '/tv' });
  const { stream } = await openScreen();
  if (kind % 2) return once(stream, 'close');
  await sleep(Math.random() * CODE_SECONDS * 1000);
  stream.destroy();
}

export async function soak() {
  const figures = new Figures({ heapMb: 'Heap, MB', residentMb: 'Resident, MB', visits: 'Visits so far' });
  const measure = async (server) => {
    const clients = await connectClients(server);
    let visits = 0;
    const load = repeat({ seconds: MINUTES * 60, atOnce: SCREENS }, async (number) => {
      if (number < SCREENS) await sleep((number / SCREENS) * CODE_SECONDS * 1000);
      await visit(clients, number);
      visits += 1;
    });
    const startedAt = performance.now();
    const watch = async () => {
      for (let minute = 1; minute <= MINUTES; minute++) {
        await sleep(startedAt + minute * 60_000 - performance.now());
        const { heapUsed, rss } = await server.probe();
        figures.round(`Minute ${minute}`)({ heapMb: heapUsed / 1e6, residentMb: rss / 1e6, visits });
      }
    };
    await Promise.all([load, watch()]);
    clients.close();
  };
  await withServer('scanpass', measure, { env: { CODE_TTL_SECONDS: CODE_SECONDS }, seconds: MINUTES * 60 + 90 });
  figures.print();
}
