import { freePort } from '../../lib/tooling/testing/processes';
import { expect } from './fixtures';
import { ROOT } from './scanpass';

/** Runs `npm run example`: Scanpass, and the shop at `shopUrl`. */
export async function launchExample(launch) {
  const SHOP_PORT = await freePort();
  const SHOP_URL = `http://localhost:${SHOP_PORT}`;
  const server = await launch({
    command: [process.execPath, `${ROOT}lib/tooling/tasks/run.js`, 'example'],
    SHOP_PORT,
    SHOP_URL,
    REFRESH_SECONDS: '5',
  });
  await expect.poll(() => server.output).toContain(`The example shop is ready at ${SHOP_URL}`);
  return Object.assign(server, { shopUrl: SHOP_URL });
}
