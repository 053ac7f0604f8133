// The guides' own code blocks. Those of the other two run in go-live and forward-auth.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { buildSync } from 'esbuild';
import { parse } from 'yaml';
import { accepts, Daemon, freePort } from '../lib/tooling/testing/processes';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { run } from './support/command';
import { expect, PHONE, test } from './support/fixtures';
import { button, codeIn, expectAccountOf, heading, readQrCode, readShortCode } from './support/pages';
import { recipeConfig, writeProject } from './support/recipes';
import { ROOT } from './support/scanpass';
import { TV } from './support/television';

async function startNode(args, port, options) {
  const app = await new Daemon(process.execPath, args, { ...options, isReady: () => accepts(port) }).start();
  return Object.assign(app, { dispose: () => app.kill() });
}

/** Takes the package's exports from the source, since only `npm pack` builds them. */
function bundled(entry, ...others) {
  const cwd = writeProject(Object.fromEntries([entry, ...others].map((title) => [title, RECIPES[title]])));
  const outfile = join(cwd, 'bundle.mjs');
  buildSync({ entryPoints: [join(cwd, entry)], outfile, bundle: true, packages: 'external', format: 'esm' });
  return outfile;
}

test('scan with your own app', async ({ launch, open }) => {
  const APP_JWT_SECRET = 'the secret of the app, which is long';
  const [server, screen] = [await launch({ config: recipeConfig('own-app.yaml'), APP_JWT_SECRET }), await open()];
  await screen.goto(`${server.url}/login`);
  const shortCode = await readShortCode(screen);
  const script = bundled('try.mjs', 'token.mjs', 'scanner.mjs');
  const env = { SCANPASS_URL: server.url, APP_JWT_SECRET };
  expect(await run(process.execPath, [script, shortCode], { env, input: 'y\n' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  await expectAccountOf(screen, 'Mei');
});

test('add the login to a Next.js app', async ({ launch, open, owned }) => {
  test.slow();
  const [port, NOTES_SECRET] = [await freePort(), 'the secret of the notes'];
  const url = `http://localhost:${port}`;
  const server = await launch({
    config: parse(RECIPES['nextjs.yaml'].replaceAll('http://localhost:3001', url)),
    NOTES_SECRET,
  });
  const cwd = writeProject({
    'app/api/auth/[...nextauth]/route.js': RECIPES['nextjs-settings'].replace('https://login.example.com', server.url),
    'app/notes/page.js': RECIPES['nextjs-page'],
    'app/layout.js': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>;',
    '.env.local': `NEXTAUTH_URL=${url}\nNEXTAUTH_SECRET=secret\nSCANPASS_SECRET=${NOTES_SECRET}`,
    'package.json': '{}',
    // Or Turbopack would take Scanpass's own from the root.
    'instrumentation.js': 'export function register() {}',
    'next.config.js': `module.exports = { turbopack: { root: ${JSON.stringify(ROOT)} } };`,
  });
  const env = { PATH: process.env.PATH, NEXT_TELEMETRY_DISABLED: '1' };
  const next = join(ROOT, 'node_modules/next/dist/bin/next');
  const build = spawnSync(process.execPath, [next, 'build'], { cwd, env, encoding: 'utf8' });
  expect(build.status, build.stderr).toBe(0);
  owned(await startNode([next, 'start', '-H', '127.0.0.1', '-p', `${port}`], port, { cwd, env }));

  const [owner, page] = [await server.device().signUp({ nick: 'Mei' }), await open()];
  await page.goto(`${url}/notes`);
  await button(page, 'Sign in with Scanpass').click();
  await owner.approve(codeIn(await readQrCode(page)));
  await expect(heading(page)).toHaveText('Hello, Mei');
});

test('a TV with a checkout', async ({ launch, open, owned }) => {
  const [PORT, shopPort] = [await freePort(), await freePort()];
  const env = parseEnv(
    RECIPES['checkout.env']
      .replaceAll('192.168.1.20', '127.0.0.1')
      .replace(':3000', `:${PORT}`)
      .replace(':4000', `:${shopPort}`),
  );
  const server = await launch({ config: recipeConfig('checkout.yaml'), PORT, ...env });
  const [owner, tv, phone] = [await server.device().signUp({ nick: 'Mei' }), await open(TV), await open(PHONE)];
  const shop = owned(
    await startNode([bundled('checkout.mjs', 'orders.mjs')], shopPort, {
      env: { ...env, HOST: '127.0.0.1', BUYER_ID: owner.user.id },
    }),
  );
  const [onTv, onPhone] = [tv.locator('#scene .instruction'), phone.locator('body')];
  const scan = async (order) => {
    await tv.goto(`${server.url}/tv?scene=checkout&order=${order}`);
    await phone.goto(await readQrCode(tv));
    await button(phone, 'Continue as Mei').click();
    await button(tv, 'Yes, allow it').click();
    await phone.waitForURL(/scanpass_ref/);
  };
  await tv.goto(`${server.url}/tv?scene=checkout&order=42`);
  await owner.approve(codeIn(await readQrCode(tv)));
  await expect(tv.locator('#scene')).toContainText('It signs in as you');

  await test.step('a phone that the TV has signed out cannot pay', async () => {
    await scan(42);
    await button(tv, 'Not you? Sign it out').click();
    await expect(onTv).toContainText('signed out');
    await button(phone, 'Pay for order 42').click();
    await expect(onPhone).toHaveText('Scan a new QR code on the TV.');
  });

  await test.step("a TV cannot ask for someone else's order", async () => {
    await scan(1);
    for (const page of [onPhone, onTv]) await expect(page).toHaveText('You have no such order');
    expect(await (await phone.request.post(phone.url())).text()).toContain('You have no such order');
  });

  await test.step("an edited URL and two posts at once pay the TV's order, once", async () => {
    await scan(42);
    await phone.goto(phone.url().replace('order=42', 'order=1'));
    await Promise.all([button(phone, 'Pay for order 42').click(), phone.request.post(phone.url())]);
    await expect(onTv).toHaveText('Paid');
  });

  await test.step('a reload and a second scan take no more', async () => {
    await phone.reload();
    await expect(onPhone).toHaveText('This order is already paid');
    await scan(42);
    for (const page of [onPhone, onTv]) await expect(page).toHaveText('This order is already paid');
  });
  expect(shop.output).toBe('Charged order 42\n');
});
