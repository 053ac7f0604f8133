// What real sites do, behind each proxy's recipe.

import { once } from 'node:events';
import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { shellRecipe } from './support/command';
import { expect, test } from './support/fixtures';
import { landed, PROXIES, startGuardedSites, WITH_GUARDED_HOSTS } from './support/forward-auth';
import { button, codeIn, fillSignIn, readQrCode, withCookies } from './support/pages';
import { hasNodeApps, startNodeRed, startVerdaccio } from './support/real-apps';
import { TV } from './support/television';

test.use({ launchOptions: WITH_GUARDED_HOSTS });

/** As a program, which has no cookie and sends its path as it is. */
async function byProgram(origin, path, method, headers) {
  const { host, hostname: servername, port } = new URL(origin);
  const options = {
    host: '127.0.0.1',
    port,
    servername,
    path,
    method,
    headers: { host, ...headers },
    rejectUnauthorized: false,
  };
  const [response] = await once(request(options).end(), 'response');
  const body = await text(response);
  return response.statusCode === 200 && body ? JSON.parse(body) : response.statusCode;
}

async function meiOfStaff(server) {
  const mei = await server.device().signUp({ username: 'mei' });
  expect(await shellRecipe(server, RECIPES['join-staff.sh'])).toMatchObject({ status: 0 });
  return mei;
}

for (const [name, proxy] of Object.entries(PROXIES)) {
  test.describe(`behind ${name}`, () => {
    test.skip(!proxy.isInstalled, `${name} is missing`);

    test('two waiting tabs both move on, each with its fragment and the site’s 20 KB of cookies', async ({
      launch,
      owned,
      open,
    }) => {
      const { server, wiki, photos } = await startGuardedSites(proxy, launch, owned);
      const [mei, first] = [await meiOfStaff(server), await open()];
      const cookies = [1, 2, 3, 4, 5].map((index) => ({ name: `big${index}`, value: 'x'.repeat(4000), url: wiki }));
      await first.context().addCookies(cookies);
      const second = await first.context().newPage();
      await second.goto(`${photos}/album#7`);
      await expect(button(second, 'Use a password instead')).toBeEnabled();
      await first.goto(`${wiki}/app#/runs/42`);
      await mei.approve(codeIn(await readQrCode(first)));
      const { cookie } = (await landed(first, `${wiki}/app#/runs/42`)).headers;
      expect(cookie.match(/big\d=x{4000}/g)).toHaveLength(5);
      await landed(second, `${photos}/album#7`);

      const forged = {
        'X-Forwarded-For': '192.0.2.1',
        'X-Real-IP': '192.0.2.1',
        'X-Forwarded-Proto': 'http',
        Forwarded: 'for=192.0.2.1',
        X_Forwarded_For: '192.0.2.1',
        X_Real_IP: '192.0.2.1',
      };
      const save = async (headers) => (await fetch('/save', { method: 'PUT', body: 'x'.repeat(3e6), headers })).json();
      const { headers, bytes } = await first.evaluate(save, forged);
      expect([bytes, JSON.stringify(headers)]).toEqual([3e6, expect.not.stringContaining('192.0.2.1')]);
      expect(headers).toMatchObject({
        'x-forwarded-for': '127.0.0.1',
        'x-real-ip': '127.0.0.1',
        'x-forwarded-proto': 'https',
        'x-forwarded-host': new URL(wiki).host,
      });
    });

    test('the exceptions let a path through and answer a preflight, and open nothing else', async ({
      launch,
      owned,
      open,
    }) => {
      const { server, photos, api } = await startGuardedSites({ ...proxy, isOpen: true }, launch, owned);
      const hook = '/hooks/v1/push.json?a=../1';
      const seen = await byProgram(photos, hook, 'POST', { 'Remote-User': 'root', Remote_Groups: 'admin' });
      expect([seen.url, JSON.stringify(seen.headers)]).toEqual([hook, expect.not.stringMatching(/root|admin/)]);

      const { cookie } = (await byProgram(photos, hook, 'POST', { cookie: 'a=1; scanpass_gate=2' })).headers;
      expect(cookie).toBe({ nginx: undefined, Caddy: 'a=1', Traefik: 'a=1; scanpass_gate=2' }[name]);

      // A site that ignores the method would answer these with its page.
      const asked = { 'access-control-request-method': 'GET' };
      for (const headers of [
        {},
        asked,
        { origin: photos },
        { ...asked, origin: photos },
        { ...asked, origin: 'https://other.test' },
      ]) {
        expect(await byProgram(api, '/admin', 'OPTIONS', headers), JSON.stringify(headers)).toEqual(expect.any(Number));
      }
      for (const path of [
        '/hooks/../admin',
        '/hooks/%2e%2e/admin',
        '/hooks/..%2fadmin',
        '/hooks/a%2fb/../../admin',
        '/hooks/..\\admin',
        '/hooks/..;/admin',
        '/admin/../hooks/',
      ]) {
        const answer = await byProgram(photos, path, 'GET');
        expect(String(answer.url ?? answer), path).toMatch(/^(40[01]|\/hooks\/)$/);
      }

      const owner = await server.device().signUp();
      const page = await withCookies(await open(), owner);
      for (const origin of [api, photos]) await page.goto(origin);
      const post = async (url) => {
        const init = {
          method: 'POST',
          credentials: 'include',
          headers: { 'content-type': 'application/json' },
          body: '{}',
        };
        return (await fetch(url, init)).json();
      };
      expect((await page.evaluate(post, `${api}/like`)).headers['remote-user']).toBe(owner.username);
    });

    test('Node-RED and Verdaccio work', async ({ launch, owned, open }) => {
      test.skip(!hasNodeApps, 'Node-RED, Verdaccio or Node.js 22 is missing');
      test.slow();
      const [nodeRed, verdaccio] = [owned(await startNodeRed()), owned(await startVerdaccio())];
      const sitePorts = { 'wiki.example': nodeRed.port, 'photos.test': verdaccio.port };
      const { server, wiki, photos } = await startGuardedSites({ ...proxy, sitePorts }, launch, owned);
      const [mei, page] = [await meiOfStaff(server), await open()];
      const frames = [];
      page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(payload)));
      await page.goto(wiki);
      await mei.approve(codeIn(await readQrCode(page)));
      await expect(page.locator('#red-ui-header-button-deploy')).toBeVisible({ timeout: 60_000 });
      await expect.poll(() => frames.join()).toContain('notification/runtime-state');

      const deploy = async () => {
        const flows = [{ id: 'tab', type: 'tab', label: 'Big', info: 'x'.repeat(2e6) }];
        const { status } = await fetch('/flows', {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(flows),
        });
        return [status, (await (await fetch('/flows')).json())[0].info.length];
      };
      expect(await page.evaluate(deploy)).toEqual([204, 2e6]);

      await page.goto(photos);
      await expect(page.getByText('No Package Published Yet')).toBeVisible();
      await expect(page.getByText(`npm adduser --registry ${photos}/`)).toBeVisible();
    });
  });
}

test.describe('behind any proxy', () => {
  test.skip(!PROXIES.nginx.isInstalled, 'nginx is missing');

  test("the fragment outlasts a password and the TV page, and the docs' service worker shows the login", async ({
    launch,
    owned,
    open,
  }) => {
    const { server, photos } = await startGuardedSites(PROXIES.nginx, launch, owned);
    const [owner, page, tv] = [await server.device().signUp(), await open(), await open(TV)];
    await tv.goto(`${photos}/board#room-4`);
    await owner.approve(codeIn(await readQrCode(tv)));
    await landed(tv, `${photos}/board#room-4`);

    await page.goto(`${photos}/app#a`);
    await button(page, 'Use a password instead').click();
    await fillSignIn(page, owner.username);
    await landed(page, `${photos}/app#a`);

    await page.evaluate(() =>
      navigator.serviceWorker
        .register('/sw.js')
        .then(() => navigator.serviceWorker.ready)
        .then(() => undefined),
    );
    await owner.ok('DELETE', '/api/sessions');
    await page.reload();
    await owner.approve(codeIn(await readQrCode(page)));
    await landed(page, `${photos}/app#a`);
    expect(await page.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
  });
});
