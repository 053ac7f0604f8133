import { sleep } from '../../lib/tooling/testing/processes';
import { cookiesOf, seedAccounts } from './accounts';
import { connect } from './client';
import { repeat } from './loops';
import { Figures } from './report';
import { compare } from './rounds';

const PAGES = 10_000;
const CHECK_INTERVAL_MS = 15_000;
// A minute, in which each session's last use is also written once.
const CHECKS = 4;

/** Each signed-in page has its own connection and cookie, and checks its session as the real one does. */
export async function openPages() {
  const figures = new Figures({ share: 'Percent of a core for 10,000 signed-in pages' });
  const cookies = await cookiesOf(PAGES);
  const measure = async (server, record) => {
    const clients = cookies.map(() => connect(server.port, { maxSockets: 1 }));
    const check = (page) => clients[page].text({ path: '/api/session', headers: { cookie: cookies[page] } });
    const opened = await repeat({ count: PAGES, seconds: 60, atOnce: 32 }, check);
    if (opened.length < PAGES) throw new Error(`Only ${opened.length} pages opened in a minute.`);

    const before = await server.probe();
    const startedAt = performance.now();
    const keepChecking = async (_, page) => {
      for (let count = 0; count < CHECKS; count++) {
        await sleep(startedAt + (count + page / PAGES) * CHECK_INTERVAL_MS - performance.now());
        await check(page);
      }
    };
    await Promise.all(clients.map(keepChecking));
    const elapsedMs = performance.now() - startedAt;
    record({ share: ((await server.probe()).cpuBefore - before.cpuAfter) / elapsedMs / 10 });
    for (const client of clients) client.close();
  };
  const prepare = (stores) => seedAccounts(stores, { accounts: PAGES, sessions: 1 });
  await compare(figures, ['scanpass', 'postgres'], measure, { prepare, rounds: 1 });
}
