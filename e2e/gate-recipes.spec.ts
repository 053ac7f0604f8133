// The gate's recipes as the console fills them in, behind the real proxies.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { freePort } from '../lib/tooling/testing/processes';
import { inspectEveryVariant, openConsole } from './support/console';
import { expect, test } from './support/fixtures';
import { landed, PROXIES, startEchoSite, WITH_GUARDED_HOSTS } from './support/forward-auth';
import { readQrCode } from './support/pages';

test.use({ launchOptions: WITH_GUARDED_HOSTS });
test.skip(!Object.values(PROXIES).every(({ isInstalled }) => isInstalled), 'nginx, Caddy or Traefik is missing');

const SAMPLE_PORT = 8080;
const siteField = (page) => page.getByLabel('Where your site listens');
const recipe = (page, proxy, origin) => page.getByRole('group', { name: `${proxy} · ${origin}` }).locator('pre');

async function isFree(port) {
  const probe = createServer().listen(port, '127.0.0.1');
  return (await once(probe, 'listening').catch(() => false)) && once(probe.close(), 'close');
}

/** The console at the page of an app that guards these origins. */
async function openApp(launch, open, gate, settings) {
  const server = await launch({ config: { apps: [{ client_id: 'wiki', gate, allow: ['admin'] }] }, ...settings });
  const { admin, page } = await openConsole(server, open, '/admin/apps');
  await page.getByRole('button', { name: /^wiki/ }).click();
  return { server, admin, page };
}

test("with Scanpass on the sample site's port, each recipe keeps a stranger out", async ({ launch, owned, open }) => {
  test.skip(!(await isFree(SAMPLE_PORT)), `Port ${SAMPLE_PORT} is in use`);
  const [port, site] = [await freePort(), owned(await startEchoSite())];
  const wiki = `http://wiki.example:${port}`;
  const { admin, page } = await openApp(launch, open, [wiki], { PORT: SAMPLE_PORT });
  const sample = await siteField(page).inputValue();
  await siteField(page).fill(`127.0.0.1:${site.port}`);
  for (const [name, { paste }] of Object.entries(PROXIES)) {
    const proxy = await paste(port, await recipe(page, name, wiki).textContent());
    try {
      const [stranger, member] = [await open(), await page.context().newPage()];
      await stranger.goto(`${wiki}/plans`);
      await expect(stranger, name).toHaveURL(/^http:\/\/127.0.0.1:8080\/login\?/);
      await readQrCode(stranger);
      await member.goto(`${wiki}/plans`);
      expect((await landed(member, `${wiki}/plans`)).headers['remote-user']).toBe(admin.username);
    } finally {
      await proxy.dispose();
    }
  }

  expect(sample).toBe('127.0.0.1:8081');
  for (const [typed, cause] of [
    ['localhost:8080', /^That is Scanpass’s own address/],
    ['127.0.0.1:9000; return 200', /^Enter a host and a port/],
  ]) {
    await siteField(page).fill(typed);
    await expect(siteField(page)).toHaveAccessibleDescription(cause);
    await expect(page.locator('.snippet')).toHaveCount(0);
  }
  await inspectEveryVariant(page, 'console-recipe-refused');

  await page.getByLabel('Where Scanpass listens').fill('scanpass:3000');
  await siteField(page).fill('127.0.0.1:3000');
  await expect(recipe(page, 'Caddy', wiki)).toContainText(
    /forward_auth scanpass:3000 [^]*reverse_proxy 127.0.0.1:3000 /,
  );
});
