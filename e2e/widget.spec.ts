import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import * as oidc from 'openid-client';
import { reportSceneResult } from '../lib/integrations/server-library/scene-result';
import { outcome } from '../lib/tooling/testing/device';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { refusalOf, SHOP_SECRET, test } from './support/apps';
import { DESKTOP, expect } from './support/fixtures';
import { button, codeIn, fillSignIn, inspect, readQrCode, setVisibility, withCookies } from './support/pages';
import { BUSINESS, redeemForRef } from './support/scenes';
import { htmlAnswer } from './support/sites';
import { asChromium53 } from './support/television';
import { startUpstreams, UPSTREAM_SECRET } from './support/upstreams';

const frameOf = (page) => page.frameLocator('iframe[title=Scanpass]');
const eventsNamed = (page, name) =>
  page.evaluate((name) => globalThis.events.filter(([other]) => other === name).map(([, detail]) => detail), name);
const RECORDER = `<script>events = []; for (const name of ['ready', 'login', 'logout', 'error']) addEventListener('scanpass:' + name, ({ detail }) => events.push([name, detail]))</script>`;

function hostPage(apps, call, options = {}) {
  const init = JSON.stringify({ clientId: 'shop', ...options });
  return `${RECORDER}<button id="open">Open</button><div id="login"></div><script src="${apps.url}/widget.js"></script>
    <script>widget = Scanpass.init(${init}); ${call}</script>`;
}

async function loginEvent(page) {
  await expect.poll(() => eventsNamed(page, 'login')).toHaveLength(1);
  const [{ code, redirect_uri }] = await eventsNamed(page, 'login');
  return { code, redirect_uri };
}

test('the script is small and parses as ES2015, as does the one in its frame', async ({ scanpass }) => {
  const [widget, frame] = await Promise.all(
    ['/widget.js', '/assets/embed.js'].map(async (path) => (await scanpass.device().get(path)).body),
  );
  expect(gzipSync(widget).length).toBeLessThan(8000);
  for (const script of [widget, frame]) expect(parse(script, { ecmaVersion: 2015 }).body.length).toBeGreaterThan(0);
});

test('cross-site on Chromium 53, with no cookies or storage and amid junk messages, the code arrives once @quick', async ({
  apps,
  site,
  open,
}) => {
  const owner = await apps.device().signUp({ nick: 'Mei' });
  site.page = hostPage(apps, `widget.showLogin('#login')`, { nonce: 'the nonce' });
  const page = await asChromium53(await open());
  await page.goto(site.url);
  const qrUrl = await readQrCode(page);
  const forged = { scanpass: 'login', authorization: { code: 'forged' } };
  const postJunk = () =>
    page.evaluate((forged) => {
      for (const junk of [null, 'text', 7, {}, { scanpass: 1 }, forged])
        for (const target of [window, ...Array.from(frames)]) target.postMessage(junk, '*');
    }, forged);
  await postJunk();
  await page.evaluate(
    (url) =>
      new Promise((onload) =>
        document.body.appendChild(Object.assign(document.createElement('iframe'), { src: url, name: 'other', onload })),
      ).then(() => 0),
    `${apps.url}/embed?client_id=shop`,
  );
  await page.frame('other').evaluate((forged) => parent.postMessage(forged, '*'), forged);

  await owner.approve(codeIn(qrUrl));
  const authorization = await loginEvent(page);
  await postJunk();
  expect(await page.context().cookies()).toEqual([]);
  expect((await apps.exchange(authorization)).claims()).toMatchObject({ name: 'Mei', amr: ['qr'], nonce: 'the nonce' });
  expect(await eventsNamed(page, 'login')).toHaveLength(1);
  expect(await eventsNamed(page, 'ready')).toHaveLength(1);
  expect(await refusalOf(apps.exchange(authorization))).toBe('invalid_grant');
});

test('an unregistered origin can neither frame the box nor pose as a registered one', async ({ apps, site, open }) => {
  const policyFor = async (query) =>
    (await apps.device().get(`/embed?${new URLSearchParams(query)}`)).headers.get('content-security-policy');
  expect(await policyFor({ client_id: 'shop', origin: site.url })).toMatch(new RegExp(`frame-ancestors ${site.url}$`));
  expect(await policyFor({ client_id: 'shop', origin: 'https://spa.example' })).toMatch(/frame-ancestors 'none'$/);

  site.page = `${hostPage(apps, `widget.showLogin('#login')`)}<iframe name="posing" src="${apps.url}/embed?client_id=shop&origin=${site.url}"></iframe>`;
  const page = await open();
  page.context().removeAllListeners('console');
  await page.goto(site.directUrl);
  await expect
    .poll(() => eventsNamed(page, 'error'))
    .toMatchObject([{ code: 'frame_refused', detail: expect.stringContaining(site.directUrl) }]);
  await expect(page.frameLocator('iframe[name=posing]').getByText('Scan to log in')).toHaveCount(0);
});

test('as a modal it takes the focus, and closes by Escape', async ({ apps, site, open }) => {
  site.page = hostPage(apps, `document.getElementById('open').onclick = () => widget.showLogin()`, {
    lang: 'zh-CN',
    theme: 'dark',
  });
  const page = await open();
  await page.goto(site.url);
  await button(page, 'Open').click();
  await expect(frameOf(page).getByRole('heading')).toHaveText('扫码登录');
  await readQrCode(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(button(page, 'Open')).toBeFocused();

  for (const colorScheme of ['light', 'dark']) {
    const alone = await open({ viewport: { width: 320, height: 560 }, colorScheme });
    await alone.goto(`${apps.url}/embed?client_id=shop&layout=modal`);
    await readQrCode(alone);
    await inspect(alone, `widget-${colorScheme}`);
  }
});

test('a password and a provider sign in through a popup and the transfer page', async ({
  launchApps,
  site,
  open,
  owned,
}) => {
  const upstreams = owned(await startUpstreams());
  upstreams.person = { id: 1, name: '梅' };
  const apps = await launchApps({
    config: {
      providers: [{ type: 'wechat', client_id: 'wx', client_secret: UPSTREAM_SECRET, server: upstreams.directUrl }],
    },
  });
  const { username } = await apps.device().signUp({ nick: 'Mei' });
  site.page = hostPage(apps, `widget.showLogin('#login')`);

  for (const [way, claims] of [
    ['WeChat', { name: '梅', amr: ['fed'] }],
    ['Use a password instead', { name: 'Mei', amr: ['pwd'] }],
  ]) {
    const page = await open();
    await page.goto(site.url);
    await readQrCode(page);
    const [popup] = await Promise.all([page.waitForEvent('popup'), button(frameOf(page), way).click()]);
    if (way !== 'WeChat') await fillSignIn(popup, username);
    expect((await apps.exchange(await loginEvent(page))).claims()).toMatchObject(claims);
    await expect.poll(() => popup.isClosed()).toBe(true);
  }
});

test('on the same domain, a visitor who is signed in continues with one click', async ({ launchApps, site, open }) => {
  site.url = site.directUrl;
  const apps = await launchApps();
  site.page = hostPage(apps, `widget.showLogin('#login')`);
  const page = await withCookies(await open(), await apps.device().signUp({ nick: 'Mei' }));
  await page.goto(site.url);
  await readQrCode(page);
  await button(frameOf(page), 'Continue as Mei').click();
  expect((await apps.exchange(await loginEvent(page))).claims().amr).toEqual(['pwd']);
});

test('an app with no secret must bring a challenge, and then its verifier', async ({ apps, site, open }) => {
  const page = await open();
  site.page = hostPage(apps, `widget.showLogin('#login')`, { clientId: 'spa' });
  await page.goto(site.url);
  await expect
    .poll(() => eventsNamed(page, 'error'))
    .toMatchObject([{ detail: expect.stringContaining('code_challenge is required') }]);

  const verifier = oidc.randomPKCECodeVerifier();
  site.page = hostPage(apps, `widget.showLogin('#login')`, {
    clientId: 'spa',
    codeChallenge: await oidc.calculatePKCECodeChallenge(verifier),
  });
  await page.reload();
  await (await apps.device().signUp()).approve(codeIn(await readQrCode(page)));
  const form = { ...(await loginEvent(page)), grant_type: 'authorization_code', client_id: 'spa' };
  const exchangeInPage = (code_verifier) =>
    page.evaluate(
      ([url, form]) => fetch(url, { method: 'POST', body: new URLSearchParams(form) }).then(({ status }) => status),
      [`${apps.url}/oauth/token`, { ...form, code_verifier }],
    );
  expect([await exchangeInPage(oidc.randomPKCECodeVerifier()), await exchangeInPage(verifier)]).toEqual([400, 200]);
});

test('the tag alone renews through the site, by timer and on visibility, and shows the box again at logout', async ({
  apps,
  site,
  open,
}) => {
  const calls = [];
  let signedIn = false;
  site.answer = (request) => {
    if (!request.url.endsWith('/session'))
      return htmlAnswer(RECORDER + RECIPES['widget.html'].replace('https://login.example.com', apps.url));
    calls.push(request.method);
    signedIn ||= request.method === 'POST';
    return signedIn
      ? Response.json({ next_refresh_time: request.method === 'POST' ? 1 : 600 })
      : new Response('No', { status: 401 });
  };
  const renewals = () => calls.filter((method) => method === 'PUT').length;
  const page = await open(DESKTOP);
  await page.goto(site.url);
  await (await apps.device().signUp()).approve(codeIn(await readQrCode(page)));
  await expect.poll(renewals).toBe(1);
  await expect(page.locator('iframe')).toHaveCount(0);
  await setVisibility(page, 'visible');
  await expect.poll(renewals).toBe(2);

  signedIn = false;
  await setVisibility(page, 'visible');
  expect(await readQrCode(page)).toContain('/confirm/');
  expect([renewals(), (await eventsNamed(page, 'logout')).length]).toEqual([2, 1]);
});

test('only a registered origin may call the routes of the screen, and it gets a code instead of a cookie', async ({
  apps,
  site,
}) => {
  const owner = await apps.device().signUp();
  const [shop, spa, stranger] = [site.url, 'https://spa.example', 'https://other.example'].map((origin) =>
    apps.device({ origin }),
  );
  for (const method of ['OPTIONS', 'POST']) {
    const { status, headers } = await stranger.call(method, '/api/qr');
    expect([status, headers.get('access-control-allow-origin')]).toEqual([403, null]);
  }
  expect((await shop.call('OPTIONS', '/api/qr/any/events')).headers.get('access-control-allow-origin')).toBe(site.url);
  expect(outcome(await spa.post('/api/qr', { client_id: 'shop' }))).toBe('403 forbidden');

  const code = await shop.newCode();
  await owner.approve(code);
  expect(outcome(await spa.claim(code))).toBe('403 forbidden');
  const { body, headers } = await shop.claim(code);
  expect([
    headers.get('access-control-allow-origin'),
    headers.get('access-control-allow-credentials'),
    shop.cookies.size,
  ]).toEqual([site.url, null, 0]);
  expect((await apps.exchange(body.authorization)).claims().sub).toBe(owner.user.id);
  expect(outcome(await owner.post('/api/widget/code', { client_id: 'shop' }, { origin: site.url }))).toBe(
    '403 forbidden',
  );
});

test('it shows a scene as a card, with the access token that the site gives it', async ({ apps, site, open }) => {
  const { access_token } = await apps.logIn(await apps.device().signUp());
  const show = `widget.showScene('account', { container: '#login', params: { tab: 'a&b' }, onChange: (phase) => events.push(['phase', phase]) })`;
  site.answer = ({ url }) =>
    url.endsWith('/session')
      ? Response.json({ next_refresh_time: 600, access_token })
      : htmlAnswer(hostPage(apps, show, { sessionUrl: '/session' }));
  const page = await open();
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  await page.goto(site.url);
  const auth_code = codeIn(await readQrCode(page)).key;
  expect((await apps.device().redeem({ auth_code })).body.redirect).toBe('/account?tab=a%26b');
  await expect.poll(() => eventsNamed(page, 'phase')).toEqual(['loading', 'waiting', 'redeemed']);
  await expect(page.locator('#login > iframe')).toBeVisible();
  expect(urls.join()).not.toContain(access_token);
});

test("a scene's result reaches the site once, and a public scene needs no session", async ({
  launchApps,
  site,
  open,
}) => {
  const apps = await launchApps({ config: { scenes: BUSINESS.scenes } });
  const { access_token } = await apps.logIn(await apps.device().signUp());
  const show = `widget.showScene('pay', { container: '#login', onResult: (result) => events.push(['result', result]) })`;
  site.answer = ({ url }) =>
    url.endsWith('/session')
      ? Response.json({ next_refresh_time: 600, access_token })
      : htmlAnswer(hostPage(apps, show, { sessionUrl: '/session' }));
  const page = await open();
  await page.goto(site.url);
  const ref = await redeemForRef(apps, await readQrCode(page));
  const shop = { baseUrl: apps.url, clientId: 'shop', clientSecret: SHOP_SECRET };
  const [declined, paid] = [
    { outcome: 'failed', message: 'The card was declined' },
    { outcome: 'done', message: 'Paid' },
  ];
  for (const result of [declined, declined, paid, paid]) await reportSceneResult({ ref, ...result }, shop);
  await expect.poll(() => eventsNamed(page, 'result')).toEqual([declined, paid]);

  site.answer = () => htmlAnswer(hostPage(apps, `widget.showScene('offer', { container: '#login' })`));
  await page.reload();
  expect(await readQrCode(page)).toBe(`${apps.url}/go/offer`);
});
