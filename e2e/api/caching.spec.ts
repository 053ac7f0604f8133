import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { FOR_NODE } from '../../lib/tooling/tasks/bundles';
import { bearer } from '../../lib/tooling/testing/device';
import { removeFolder } from '../../lib/tooling/testing/processes';
import { expect, test } from '../support/fixtures';
import { ROOT } from '../support/scanpass';
import { TV } from '../support/television';

const ADMIN_TOKEN = 'a-token-for-the-operator';
const WIKI = { client_id: 'wiki', redirect_uris: ['https://wiki.example/back'] };
const AUTHORIZE = `/oauth/authorize?client_id=wiki&response_type=code&scope=openid&code_challenge_method=S256&code_challenge=${'c'.repeat(43)}`;

const PAGES = readdirSync(join(ROOT, 'app'), { recursive: true }).flatMap((file) => {
  const [, folder] = /^(.*?)\/?page\.tsx$/.exec(file) ?? [];
  return folder === undefined ? [] : `/${folder}`;
});

/** Bundled first, because Playwright cannot load the server's source. */
async function routePaths() {
  const outdir = join(ROOT, `dist/tasks/routes-${process.pid}`);
  const entryPoints = [join(ROOT, 'lib/runtime/routes/table.ts')];
  buildSync({ ...FOR_NODE, entryPoints, outdir, splitting: true });
  const { ROUTES } = await import(join(outdir, 'table.js')).finally(() => removeFolder(outdir));
  return new Set(Object.values(ROUTES).map(({ call }) => call.split(' ')[1]));
}

test('no route or page lets a cache keep its answer, signed in or out', async ({ launch }) => {
  test.slow();
  const PATHS = [...PAGES, ...(await routePaths())].map((path) => path.replace(/\[\w+\]|\{\w+\}/g, 'nothing'));
  const server = await launch({ ADMIN_TOKEN, RATE_LIMITS: 'off', config: { apps: [WIKI] } });
  const [user, admin] = [await server.device().signUp(), await server.device().signUp()];
  await server.device(bearer(ADMIN_TOKEN)).ok('PATCH', `/api/admin/users/${admin.user.id}`, { groups: ['admin'] });
  const [code, offer] = [await user.newCode(), await user.offer()];
  const live = [
    `/confirm/${code.key}`,
    `/api/qr/${code.key}`,
    `/api/qr/${code.key}/events`,
    `/reverse/${offer.auth_code}`,
  ];
  const more = [
    AUTHORIZE,
    '/oauth/jwks',
    '/oauth/revoke',
    '/no-such-page',
    '/api/no-such-route',
    '/gate/nothing',
    '/go/a/b',
  ];
  const others = [server.device(), server.device({ 'user-agent': TV.userAgent }), server.device(bearer(code.secret))];
  expect(PATHS).toEqual(expect.arrayContaining(['/', '/account', '/api/session', '/.scanpass/start']));

  const [kept, statuses] = [new Set(), new Set()];
  for (const device of [...others, user, admin]) {
    for (const path of [...live, ...more, ...PATHS]) {
      for (const method of device === admin || device === others[0] ? ['GET', 'HEAD', 'POST', 'DELETE'] : ['GET']) {
        const { status, headers, body } = await device.fetch(path, { method });
        await body?.cancel();
        statuses.add(status);
        // Next's own bare 405 is the same for everyone.
        const rule = headers.get('cache-control');
        if (!rule?.includes('no-store') && status !== 405) kept.add(`${method} ${path}: ${status} ${rule}`);
        if (device.user && method !== 'GET' && !(await device.isSignedIn())) await device.signInAs(device);
      }
    }
  }
  expect([...kept]).toEqual([]);
  expect([...statuses]).toEqual(expect.arrayContaining([200, 303, 307, 400, 401, 403, 404]));
});
