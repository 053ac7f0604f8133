// The gate's recipes as the console fills them in, behind the real proxies.

import { once } from 'node:events';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { traefikRecipe } from '../lib/shared/proxy-configs';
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

/** A site at another port of Scanpass's host, whose cookies the browser sends there too. */
async function openNeighbour(launch, owned, open) {
  const [port, site] = [await freePort(), owned(await startEchoSite())];
  const origin = `http://127.0.0.1:${port}`;
  const opened = await openApp(launch, open, [origin]);
  await siteField(opened.page).fill(`127.0.0.1:${site.port}`);
  return { ...opened, port, site, origin };
}

const OURS = ['session', 'lang', 'phone', 'flow_Ab-1', 'mark_x_Y', 'resume.sig', 'gate', 'gate_81', 'gate_82'].flatMap(
  (name) => [`scanpass_${name}=a.b`, `__Host-scanpass_${name}=a.b`],
);
const RAW_UTF8 = Buffer.from('name=梅à').toString('latin1');
const THEIRS = [RAW_UTF8, 'theme=dark', 'my_scanpass_session=1', 'next=scanpass_gate=1', 'empty=', 'json={"a": "b c"}'];

for (const name of ['nginx', 'Caddy']) {
  test(`behind ${name}, a site on Scanpass's host gets its own cookies and no others`, async ({
    launch,
    owned,
    open,
  }) => {
    const { page, port, origin } = await openNeighbour(launch, owned, open);
    owned(await PROXIES[name].paste(port, await recipe(page, name, origin).textContent()));
    await page.goto(`${origin}/`);
    expect((await landed(page, `${origin}/`)).headers.cookie ?? '').toBe('');
    await page.reload();
    expect((await landed(page, `${origin}/`)).headers.cookie).toBe('theme=dark');

    const gate = (await page.context().cookies()).find((cookie) => cookie.name === `scanpass_gate_${port}`);
    const mixes = fc.array(fc.constantFrom(...OURS, ...THEIRS, ...THEIRS), { maxLength: 200, size: 'max' });
    const property = fc.asyncProperty(mixes, fc.nat(), async (mix, at) => {
      const cookie = mix.toSpliced(at % (mix.length + 1), 0, `${gate.name}=${gate.value}`).join('; ');
      const [response] = await once(get(origin, { headers: { cookie }, agent: false }), 'response');
      const { headers } = JSON.parse(await text(response));
      expect(headers.cookie ?? '').toBe(mix.filter((one) => THEIRS.includes(one)).join('; '));
    });
    await fc.assert(property, { seed: 6265, numRuns: 40, examples: [[OURS, 0]] });
  });
}

test("a proxy that would pass Scanpass's cookies on is refused, with the cause", async ({ launch, owned, open }) => {
  const { server, page, port, site, origin } = await openNeighbour(launch, owned, open);
  const configs = {
    nginx: (await recipe(page, 'nginx', origin).textContent()).replace('?strip_cookies=1', ''),
    Caddy: (await recipe(page, 'Caddy', origin).textContent()).replace('strip_cookies=1', ''),
    Traefik: traefikRecipe(origin, { scanpass: `127.0.0.1:${server.port}`, site: `127.0.0.1:${site.port}` }),
  };
  for (const [name, config] of Object.entries(configs)) {
    const [proxy, tab] = [await PROXIES[name].paste(port, config), await page.context().newPage()];
    try {
      // Only the proxy can say that it strips them.
      expect((await tab.goto(`${origin}/?strip_cookies=1`)).status(), name).toBe(403);
      await expect(tab.locator('body')).toContainText('shares its host name');
    } finally {
      await proxy.dispose();
    }
  }

  await page.reload();
  await expect(page.getByText(`${origin} was blocked`)).toBeVisible();
  await expect(page.getByText('There is no Traefik recipe')).toBeVisible();
  await expect(recipe(page, 'Traefik', origin)).toHaveCount(0);
  await inspectEveryVariant(page, 'console-shared-host');
});
