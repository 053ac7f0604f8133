import { randomBytes } from 'node:crypto';
import { Device } from '../../lib/tooling/testing/device';
import { freePort } from '../../lib/tooling/testing/processes';
import { RECIPES } from '../../lib/tooling/testing/recipes';
import { test as base } from './fixtures';

export const test = base.extend({
  /** Two nodes, started together on an empty database, behind nginx as the docs configure it. */
  startCluster: ({ launch, nginx, redis, postgres }, use) =>
    use(async ({ standby, config: declared }) => {
      const redises = standby ? [await redis(), await redis()] : [await redis()];
      const port = await freePort();
      const url = `http://127.0.0.1:${port}`;
      const settings = {
        PUBLIC_URL: url,
        SECRET: randomBytes(32).toString('hex'),
        DATABASE_URL: await postgres.newDatabase(),
        REDIS_URL: redises[0].url,
        REDIS_STANDBY_URL: redises[1]?.url,
        TRUST_PROXY: '1',
        METRICS_TOKEN: 'token',
        config: declared,
      };
      const nodes = await Promise.all([launch(settings), launch(settings)]);
      const config = RECIPES['nginx.conf']
        .replace(/10\.0\.0\.(\d):3000/g, (_match, number) => `127.0.0.1:${nodes[number - 1].port}`)
        .replace('listen 80', `listen 127.0.0.1:${port}`);
      await nginx(port, config);
      return { url, nodes, redises, device: () => new Device(url) };
    }),
});
