import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { removeFolder, tempFolder } from '../lib/tooling/testing/processes';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { test as base } from './support/apps';
import { run } from './support/command';
import { expect, PHONE } from './support/fixtures';
import { button, codeIn, confirmButton, expectAccountOf, fillSignIn, readQrCode } from './support/pages';
import { ROOT } from './support/scanpass';
import { htmlAnswer } from './support/sites';

const test = base.extend({
  folder: async ({}, use) => {
    const folder = tempFolder();
    await use(folder);
    removeFolder(folder);
  },
});
test.setTimeout(900_000);

// The settings of the `npm test` that runs this would point a nested npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_)?prefix|lifecycle|package)/.test(name)),
);
// The checkout's own install has filled the cache. A download that stalls is tried again before the test's time is up.
Object.assign(env, { npm_config_prefer_offline: 'true', npm_config_fetch_timeout: '60000' });

const JAPANESE = `import ja from 'scanpass/languages/ja';
import type { LanguagePack } from 'scanpass/react';
export const pack: LanguagePack = ja;`;

const ON_A_SERVER = `import { createScanner } from 'scanpass/client';
import { readScene, reportSceneResult, signScannerToken, verifyWebhook, type WebhookEvent } from 'scanpass/server';
export const nickOf = (event: WebhookEvent) => (event.type === 'user.created' ? event.data.nick : undefined);
export const all = [createScanner, readScene, reportSceneResult, signScannerToken, verifyWebhook];`;

async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await run(command, args, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** What a clone would hold, with the changes not yet committed, and the private files of a checkout in use. */
async function copyCheckout(folder) {
  const source = join(folder, 'source');
  const files = (await succeed(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split(
    '\0',
  );
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  mkdirSync(join(source, 'data'));
  for (const file of ['.env', 'data/secret', 'scanpass.yaml'])
    writeFileSync(join(source, file), `SECRET=${'private'.repeat(5)}\n`);
  return source;
}

const isNoCache = (path) => !/\.next.(cache|dev)$/.test(path);

async function install(folder, ...packages) {
  const project = join(folder, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  await succeed(project, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  removeFolder(join(folder, 'source'));
  return project;
}

async function expectFullLogin(server, open) {
  const { username } = await server.device().signUp({ nick: 'Mei' });
  const [screen, phone] = [await open(), await open(PHONE)];
  await screen.goto(server.url);
  await phone.goto(await readQrCode(screen));
  await fillSignIn(phone, username);
  await confirmButton(phone).click();
  await expectAccountOf(screen, 'Mei');
  expect(readdirSync(join(server.folder, 'data'))).toContain('scanpass.db');
  for (const path of ['/tv', '/widget.js', '/oauth/jwks', '/api/openapi.json'])
    expect((await server.device().get(path)).status).toBe(200);
}

test('the tarball is clean, serves a login from another folder on Node 22 and 24 too, and its exports work', async ({
  folder,
  launch,
  launchApps,
  site,
  open,
}) => {
  const source = await copyCheckout(folder);
  // The install from git builds from nothing. This one packs a checkout that has been run.
  for (const built of ['.next', 'dist', 'public'])
    cpSync(join(ROOT, built), join(source, built), { recursive: true, verbatimSymlinks: true, filter: isNoCache });
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  await succeed(source, 'npm', 'pack', '--pack-destination', folder);
  const tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  const files = (await succeed(folder, 'tar', '-tzf', tarball)).trim().split('\n');
  expect(
    files.filter((file) => /\.env|\/data\/|scanpass\.yaml|node_modules\/|\.(node|so|dll|exe|wasm|map)$/.test(file)),
  ).toEqual([]);
  const contents = await succeed(folder, 'tar', '-xOzf', tarball);
  expect(['privateprivate', source, join(ROOT, 'node_modules')].filter((text) => contents.includes(text))).toEqual([]);

  const project = await install(folder, tarball, '@types/react');
  const apps = await launchApps({ command: [join(project, 'node_modules/.bin/scanpass')], DATA_DIR: undefined });
  await expectFullLogin(apps, open);
  for (const node of [process.env.NODE_22_PATH, process.env.NODE_24_PATH].filter(Boolean)) {
    await test.step(`on ${node}`, async () => {
      const server = await launch({
        command: [node, join(project, 'node_modules/.bin/scanpass')],
        DATA_DIR: undefined,
      });
      await expectFullLogin(server, open);
      await server.stop();
      expect([server.child.exitCode, server.output]).toEqual([0, expect.not.stringMatching(/Warning/i)]);
    });
  }

  const sample = (name) => RECIPES[name].replaceAll('https://login.example.com', apps.url);
  for (const name of ['own-page.tsx', 'no-framework.ts']) writeFileSync(join(project, name), sample(name));
  writeFileSync(join(project, 'japanese.ts'), JAPANESE);
  writeFileSync(join(project, 'server.ts'), ON_A_SERVER);
  const strictly = [
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--jsx',
    'react-jsx',
    '--noUncheckedSideEffectImports',
    'false',
  ];
  await succeed(
    project,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    ...strictly,
    'own-page.tsx',
    'no-framework.ts',
    'japanese.ts',
    'server.ts',
  );
  const inNode = { platform: 'node', format: 'esm' };
  expect((await import(await bundle(project, JAPANESE, 'ja.mjs', inNode))).pack.locale).toBe('ja');

  const { all } = await import(await bundle(project, ON_A_SERVER, 'server.mjs', { ...inNode, packages: 'external' }));
  expect(all.map((part) => typeof part)).toEqual(Array(5).fill('function'));

  const owner = await apps.device().signUp({ nick: 'Bo' });
  const { logIn } = await import(await bundle(project, "export * from './no-framework'", 'node.mjs', inNode));
  expect((await apps.exchange(await logIn((qrUrl) => owner.approve(codeIn(qrUrl))))).claims().name).toBe('Bo');

  const entry = `import { createRoot } from 'react-dom/client'; import { Shop } from './own-page';
    createRoot(document.getElementById('root')).render(<Shop order="7" />);`;
  const script = await bundle(project, entry, 'page.js');
  site.answer = async (request) => {
    if (request.method === 'POST')
      return Response.json({ access_token: (await apps.exchange(await request.json())).access_token });
    const style = readFileSync(script.replace(/js$/, 'css'), 'utf8');
    return request.url.endsWith('.js')
      ? new Response(readFileSync(script))
      : htmlAnswer(`<style>${style}</style><h1>Shop</h1><div id="root"></div><script src="/page.js"></script>`);
  };
  const page = await open();
  await page.goto(site.url);
  const loginUrl = await readQrCode(page);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/own-page.png` });
  await expect(page.getByRole('heading', { name: 'Shop' })).toHaveCSS('font-size', '32px');
  await owner.approve(codeIn(loginUrl));
  const auth_code = codeIn(await readQrCode(page, loginUrl)).key;
  expect((await apps.device().redeem({ auth_code })).body.redirect).toBe('/account?order=7');
  await expect(button(page, 'Not you? Sign it out')).toBeVisible();
});

async function bundle(project, contents, name, options) {
  const outfile = join(project, 'out', name);
  await build({
    stdin: { contents, resolveDir: project, loader: 'tsx' },
    bundle: true,
    jsx: 'automatic',
    outfile,
    ...options,
  });
  return outfile;
}

test('installed from a git URL, it serves a login too', async ({ folder, launch, open }) => {
  const source = await copyCheckout(folder);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--force', '.'], [...identity, 'commit', '--message', 'All']])
    await succeed(source, 'git', ...args);
  const project = await install(folder, `git+file://${source}`);
  const leaks = await run('grep', ['-rlE', 'privateprivate|git-clone', 'node_modules/scanpass'], { cwd: project });
  expect(leaks).toMatchObject({ status: 1, stdout: '' });
  await expectFullLogin(
    await launch({ command: [join(project, 'node_modules/.bin/scanpass')], DATA_DIR: undefined }),
    open,
  );
});
