import { once } from 'node:events';
import { get } from 'node:http';
import { scanpassCommand } from './support/command';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import { landed, PROXIES, startGuardedSites, WITH_GUARDED_HOSTS } from './support/forward-auth';
import { button, codeIn, confirmButton, fillSignIn, heading, inspect, readQrCode, withCookies } from './support/pages';
import { NEXT_START } from './support/scanpass';
import { TV } from './support/television';

test.use({ launchOptions: WITH_GUARDED_HOSTS });

const NICK = '梅 <b>100%';
const FORGED = { 'Remote-User': 'root', Remote_User: 'root', 'Remote-Email': 'root@wiki.example', Remote_Groups: 'x' };

async function setGroups(server, { username }, groups) {
  expect(await scanpassCommand(server, ['user', 'set', username, '--groups', groups])).toMatchObject({ status: 0 });
}

async function staffMember(server) {
  const member = await server.device().signUp({ nick: NICK });
  await setGroups(server, member, 'staff,编辑');
  return member;
}

const byScript = (page, init) =>
  page.evaluate(async (init) => {
    const response = await fetch('/api/pages?a=1', init);
    return { status: response.status, seen: response.ok ? await response.json() : undefined };
  }, init);

const bySocket = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/live`);
        socket.onmessage = ({ data }) => resolve(JSON.parse(data));
        socket.onerror = () => resolve('refused');
      }),
  );

const identityIn = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name, value]) => name.startsWith('remote') && value));

for (const [name, proxy] of Object.entries(PROXIES)) {
  test.describe(`behind ${name}`, () => {
    test.skip(!proxy.isInstalled, `${name} is missing`);

    test('one scan opens two domains for pages, scripts and WebSockets, until it is revoked', async ({
      launch,
      owned,
      open,
    }) => {
      const { server, wiki, photos } = await startGuardedSites(proxy, launch, owned);
      const member = await staffMember(server);
      const [screen, phone] = [await open(), await withCookies(await open(PHONE), member)];
      const address = `${wiki}/a%2Fb/%E6%A2%85?q=1+2&next=%2F%3Fx%3D1&q=%26&empty`;
      await screen.goto(address);
      await phone.goto(await readQrCode(screen));
      await expect(phone.getByText('Wiki')).toBeVisible();
      await confirmButton(phone).click();
      const identity = {
        'remote-id': member.user.id,
        'remote-user': member.username,
        'remote-name': '%E6%A2%85 <b>100%25',
        'remote-groups': 'staff,%E7%BC%96%E8%BE%91',
      };
      expect(identityIn(await landed(screen, address))).toEqual(identity);

      const elsewhere = { 'X-Original-URL': 'https://other.test/', 'X-Forwarded-Host': 'other.test' };
      const { seen } = await byScript(screen, {
        method: 'POST',
        body: 'x'.repeat(50_000),
        headers: { ...FORGED, ...elsewhere },
      });
      expect([seen.method, identityIn(seen)]).toEqual(['POST', identity]);
      expect(seen.headers.cookie).toContain('theme=dark');
      expect(seen.headers.cookie).not.toMatch(name === 'Traefik' ? /scanpass_session/ : /scanpass_/);
      expect(identityIn(await bySocket(screen))).toEqual(identity);

      const addresses = ['/one?n=1', '/two?n=2', '/three', `/long?q=${'%2F&'.repeat(2000)}`].map(
        (path) => photos + path,
      );
      await Promise.all(
        addresses.map(async (each) => {
          const tab = await screen.context().newPage();
          await tab.goto(each);
          expect(identityIn(await landed(tab, each))).toEqual(identity);
        }),
      );

      const scanned = (await member.devices()).find(({ via }) => via === 'qr');
      await member.ok('DELETE', `/api/sessions/${scanned.id}`);
      expect([await byScript(screen, { headers: FORGED }), await bySocket(screen)]).toEqual([
        { status: 401 },
        'refused',
      ]);
      await screen.reload();
      await readQrCode(screen);
    });

    test('an account that is not allowed is told so, and sign-out waits for a tap', async ({ launch, owned, open }) => {
      const { server, wiki, photos } = await startGuardedSites(proxy, launch, owned);
      const [member, guest] = [await staffMember(server), await server.device().signUp({ nick: 'Guest' })];
      const page = await withCookies(await open(PHONE), guest);
      expect((await page.goto(`${wiki}/plans?year=2`)).status()).toBe(403);
      await expect(page.getByText('signed in as Guest.')).toBeVisible();
      await page.getByRole('link', { name: 'Use another account' }).click();
      await fillSignIn(page, member.username);
      await landed(page, `${wiki}/plans?year=2`);

      await setGroups(server, member, '');
      expect(await byScript(page)).toEqual({ status: 403 });
      await page.reload({ waitUntil: 'commit' });
      await expect(heading(page)).toHaveText('No access to Wiki');
      await expect(page.getByText(NICK)).toBeVisible();

      await page.goto(`${photos}/.scanpass/signout`);
      await page.getByRole('link', { name: 'Stay signed in' }).click();
      await landed(page, `${photos}/`);
      const other = await page.context().newPage();
      await other.goto(`${photos}/.scanpass/signout`);
      await button(other, 'Sign out').click();
      await expect(heading(other)).toHaveText('You are signed out');
      expect(await byScript(page)).toEqual({ status: 401 });
      await other.getByRole('link', { name: 'Sign in again' }).click();
      await expect(heading(other)).toHaveText('Sign in');
    });

    test('a TV gets the TV page, and a login ticket is no use in another browser', async ({ launch, owned, open }) => {
      const { server, wiki } = await startGuardedSites(proxy, launch, owned);
      const [member, guest] = [await staffMember(server), await server.device().signUp()];
      const tv = await open(TV);
      await tv.goto(`${wiki}/board?room=4`);
      const login = new URL(tv.url());
      expect(login.pathname).toBe('/tv');

      // The member's own device makes a login ticket for the TV's state cookie, and a third browser gets hold of it.
      const ticketUrl = (await member.get(login.searchParams.get('return_to'))).headers.get('location');
      const stranger = await open();
      await stranger.goto(ticketUrl);
      await expect(heading(stranger)).toHaveText('This link does not work here');
      await stranger.getByRole('link', { name: 'Open Wiki' }).click();
      await expect(stranger).toHaveURL(/\/login\?/);

      const code = codeIn(await readQrCode(tv));
      expect((await guest.scan(code)).body.code).toBe('not_allowed');
      await member.approve(code);
      expect((await landed(tv, `${wiki}/board?room=4`)).headers['remote-user']).toBe(member.username);

      await tv.goto(`${wiki}/.scanpass/signout`);
      await expect(button(tv, 'Sign out')).toBeFocused();
      await inspect(tv, 'gate-sign-out-tv');
      await tv.keyboard.press('Enter');
      await expect(heading(tv)).toHaveText('You are signed out');
    });
  });
}

for (const [lane, settings] of Object.entries({
  'FAST_LANE=off': { FAST_LANE: 'off' },
  'next start': { command: NEXT_START },
})) {
  test(`the gate works under ${lane}`, async ({ launch, owned, open }) => {
    test.skip(!PROXIES.Caddy.isInstalled, 'Caddy is missing');
    const { server, photos } = await startGuardedSites({ ...PROXIES.Caddy, scheme: 'http' }, launch, owned, settings);
    const owner = await server.device().signUp();
    const page = await withCookies(await open(), owner);
    await page.goto(`${photos}/a//b?c=%20+d`);
    await landed(page, `${photos}/a//b?c=%20+d`);
    expect((await bySocket(page)).headers['remote-user']).toBe(owner.username);
    await page.goto(`${photos}/.scanpass/signout`);
    await button(page, 'Sign out').click();
    await expect(heading(page)).toHaveText('You are signed out');
    expect(await owner.isSignedIn()).toBe(false);
  });
}

test("the gate's pages are accessible in both languages @quick", async ({ launch, open }) => {
  const site = 'https://wiki.example';
  const server = await launch({
    config: { apps: [{ client_id: 'wiki', name: 'Wiki', gate: [site], allow: ['staff'] }] },
  });
  const guest = await server.device().signUp({ nick: NICK });
  for (const [locale, options] of Object.entries({ en: PHONE, 'zh-CN': { ...DESKTOP, colorScheme: 'dark' } })) {
    const page = await withCookies(await open({ ...options, locale }), guest);
    const look = async (name, path) => {
      await page.goto(`${server.url}/gate/${path}&site=${site}`);
      await expect(page.locator('html')).toHaveAttribute('lang', locale);
      await inspect(page, `gate-${name}-${locale}`);
    };
    await look('not-allowed', `enter?state=${'m'.repeat(43)}`);
    await look('expired', 'stopped?why=expired');
    await look('other-browser', 'stopped?why=other_browser');
    await look('sign-out', 'signout?');
    await page.context().clearCookies();
    await look('signed-out', 'signout?');
  }
});

test('a check that carries the Upgrade header of a WebSocket is answered as any other', async ({ scanpass }) => {
  await scanpass.device().ok('GET', '/signin');
  const headers = { connection: 'Upgrade', upgrade: 'websocket' };
  const [response] = await once(get(`${scanpass.url}/api/gate/forwarded`, { headers, agent: false }), 'response');
  expect(response.resume().statusCode).toBe(403);
});
