import { expect, test } from 'vitest';
import { join } from '@/lib/core/groups/groups';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const [WIKI, PHOTOS, PHOTOS_TOO] = ['https://wiki.example', 'http://photos.test', 'http://photos.test:8080'];
const config = {
  apps: [
    { client_id: 'wiki', name: 'Wiki', gate: [WIKI], allow: ['staff'] },
    { client_id: 'photos', gate: [PHOTOS, PHOTOS_TOO], allow: ['everyone'] },
  ],
};
const HTML = { accept: 'text/html,*/*' };
const next = ({ headers }) => headers.get('location');
const passIn = ({ cookies }) => [...cookies].find(([name]) => name.includes('scanpass_gate'));

async function setUp(settings, folder) {
  const scanpass = await startInProcess({ config, ...settings }, folder);
  /** A browser's cookies for one guarded host, and the steps that it takes there. */
  const at = (origin, site = scanpass.device().copy(origin)) =>
    Object.assign(site, {
      check: (target = '/') => site.get('/api/gate/nginx', { 'x-original-url': origin + target }),
      forward: (headers) => {
        const { protocol, host } = new URL(origin);
        const forwarded = {
          'x-forwarded-proto': protocol.slice(0, -1),
          'x-forwarded-host': host,
          'x-forwarded-uri': '/',
        };
        return site.get('/api/gate/forwarded', { ...forwarded, ...headers });
      },
      startLogin: async (target) => next(await site.get(next(await site.check(target)))),
      ticketUrl: async (device, target) => next(await device.get(await site.startLogin(target))),
      enter: async (device, target) => site.get(await site.ticketUrl(device, target)),
    });
  const member = await scanpass.device('203.0.113.9').signUp({ nick: '梅 100%' });
  await join(scanpass.services.db, member.user.id, ['staff', '编辑']);
  return { ...scanpass, db: scanpass.services.db, at, member };
}

test('a gate cookie gives all five headers, encoded', async () => {
  const { at, member, db } = await setUp();
  const wiki = at(WIKI);
  await wiki.enter(member);
  for (const { status, headers } of [await wiki.check(), await wiki.forward()]) {
    expect([status, headers.has('set-cookie')]).toEqual([200, false]);
    expect(Object.fromEntries(headers)).toMatchObject({
      'remote-id': member.user.id,
      'remote-user': member.username,
      'remote-name': '%E6%A2%85 100%25',
      'remote-email': '',
      'remote-groups': 'staff,%E7%BC%96%E8%BE%91',
    });
  }
  await setEmail(db, member.user.id, 'mei@wiki.example', 'operator');
  await db.updateTable('users').set({ username: null }).execute();
  const { headers } = await wiki.check();
  expect([headers.get('remote-email'), headers.get('remote-user')]).toEqual(['mei@wiki.example', member.user.id]);
});

describeEachDatabase('checks that arrive together', (fresh) => {
  test('each get their own verdict and name, and the next ones see a sign-out', async () => {
    const { at, device, member } = await setUp(await fresh());
    const people = [member, await device().signUp(), await device().signUp()];
    const browsers = people.map(() => at(PHOTOS));
    for (const [index, person] of people.entries()) await browsers[index].enter(person);
    // More than one query takes.
    const many = (some) => Array(30).fill(some).flat();
    const checkAll = async () =>
      (await Promise.all(many(browsers).map((browser) => browser.check()))).map(
        ({ status, headers }) => headers.get('remote-user') ?? status,
      );
    const names = people.map(({ username }) => username);
    expect(await checkAll()).toEqual(many(names));
    await browsers[1].post('/.scanpass/signout', undefined, { origin: PHOTOS });
    expect(await checkAll()).toEqual(many(names.with(1, 401)));
  });
});

test('a stranger is sent to the login for that app, and a script is not', async () => {
  const { at, device } = await setUp();
  const wiki = at(WIKI);
  const answers = [await wiki.check(), await wiki.forward(HTML), await wiki.forward({ accept: '*/*' })];
  expect(answers.map(outcome)).toEqual(['401 unauthenticated', '302', '401 unauthenticated']);
  expect(next(answers[0])).toBe(next(answers[1]));
  expect(await wiki.ticketUrl(device())).toMatch(/^\/login\?client_id=wiki&return_to=%2Fgate%2Fenter/);
});

test("each route reads only its own proxy's headers, and only declared origins pass", async () => {
  const { at, member } = await setUp();
  const wiki = at(WIKI);
  await wiki.enter(member);
  const ask = (address) => wiki.get('/api/gate/nginx', { 'x-original-url': address });
  const refused = [
    await wiki.get('/api/gate/nginx', { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'wiki.example' }),
    await wiki.get('/api/gate/forwarded', { 'x-original-url': `${WIKI}/` }),
    await wiki.forward({ 'x-forwarded-host': 'other.test', 'x-original-url': `${WIKI}/` }),
    await wiki.forward({ 'x-forwarded-host': 'wiki.example/x' }),
    ...(await Promise.all(
      ['/', 'http://wiki.example/', `${WIKI}:1/`, `${WIKI}.other.test/`, 'https://a@wiki.example/'].map(ask),
    )),
    // The proxy has put the gate's own path behind the check.
    await at(WIKI).check('/.scanpass/start'),
  ];
  for (const answer of refused) expect([outcome(answer), next(answer)]).toEqual(['403 forbidden', null]);
  expect(outcome(await ask('https://WIKI.example:443/'))).toBe('200');
  expect(outcome(await wiki.forward({ 'x-forwarded-proto': 'wss' }))).toBe('200');
  for (const path of ['/.scanpass/start', '/.scanpass/signout', '/gate/enter?site=https://other.test']) {
    expect(outcome(await member.get(path))).toBe('403');
  }
});

test('a site on the host of Scanpass or of another app opens only behind a proxy that strips cookies', async () => {
  const gates = [
    'http://127.0.0.1:81',
    'https://127.0.0.1',
    'http://nas.test:81',
    'https://nas.test',
    'http://my.nas.test',
  ];
  const apps = gates.map((origin, index) => ({ client_id: `app${index}`, gate: [origin], allow: ['everyone'] }));
  const { at } = await setUp({ config: { apps } });
  const outcomes = (ask) => Promise.all(gates.map(async (origin) => (await ask(at(origin), origin)).status));
  expect(await outcomes((site) => site.check('/?strip_cookies=1'))).toEqual([403, 403, 403, 403, 401]);
  expect(await outcomes((site) => site.forward())).toEqual([403, 403, 403, 403, 401]);
  const stripping = (site, origin) => site.get('/api/gate/nginx?strip_cookies=1', { 'x-original-url': `${origin}/` });
  expect(await outcomes(stripping)).toEqual([401, 401, 401, 401, 401]);
  expect((await at(gates[2]).check()).body.detail).toContain('shares its host name with https://nas.test,');
});

test.for([
  ['a query', '/a%2Fb/../c?x=%26+y&x&z=%zz'],
  ['two slashes', '//other.test/'],
  ['a long address', `/?q=${'%2F'.repeat(2700)}`],
  ['raw UTF-8', Buffer.from('/梅').toString('latin1'), '/%E6%A2%85'],
  ['too long an address', `/${'a'.repeat(8192)}`, '/'],
])('a visitor lands on the site with %s', async ([, target, landing = target]) => {
  const { at, member, device } = await setUp();
  const wiki = at(WIKI);
  const login = new URL(await wiki.ticketUrl(device(), target), WIKI);
  const { return_to } = Object.fromEntries(login.searchParams);
  await device().newCode({ return_to });
  expect(next(await wiki.get(next(await member.get(return_to))))).toBe(WIKI + landing);
});

test.for(['.other.test/', '@other.test/', 'https://other.test/', '/.scanpass/signout'])(
  'a made-up target %s leads to the front page',
  async (target) => {
    const { at, member } = await setUp();
    const wiki = at(WIKI);
    const enter = new URL(await wiki.startLogin());
    enter.searchParams.set('to', Buffer.from(target).toString('base64url'));
    expect(next(await wiki.get(next(await member.get(enter.href))))).toBe(`${WIKI}/`);
  },
);

test('a login ticket works once, for a minute, on its host and in its browser', async () => {
  const { at, member } = await setUp();
  const [wiki, otherBrowser, noCookies] = [at(WIKI), at(WIKI), at(WIKI)];
  const link = await wiki.ticketUrl(member);
  await otherBrowser.startLogin();
  for (const browser of [otherBrowser, noCookies]) {
    const stopped = next(await browser.get(link));
    expect([stopped, outcome(await member.get(stopped))]).toEqual([
      expect.stringContaining('why=other_browser'),
      '400',
    ]);
    expect(passIn(browser)).toBeUndefined();
  }
  expect(next(await wiki.get(link.replace(WIKI, PHOTOS)))).toContain('why=expired');
  const racers = await Promise.all([1, 2, 3].map(() => wiki.copy().get(link)));
  expect(racers.filter(({ headers }) => headers.has('set-cookie'))).toHaveLength(1);

  const late = await wiki.ticketUrl(member);
  skipSeconds(61);
  expect(next(await wiki.get(late))).toContain('why=expired');
});

test('tabs that start at once all arrive, and later ones add no cookie', async () => {
  const { at, member } = await setUp();
  const wiki = at(WIKI);
  const targets = ['/a', '/b', '/c'];
  const links = await Promise.all(targets.map((target) => wiki.ticketUrl(member, target)));
  await wiki.startLogin();
  expect(wiki.cookies.size).toBe(3);
  for (const [index, link] of links.entries()) expect(next(await wiki.get(link))).toBe(WIKI + targets[index]);
});

test("a gate cookie follows its site's scheme, and is good nowhere else", async () => {
  const { at, member, device } = await setUp({ PUBLIC_URL: 'https://localhost' });
  const [wiki, photos] = [at(WIKI), at(PHOTOS)];
  const cookieFrom = async (site) =>
    (await site.enter(member)).headers.get('set-cookie').replace(/=[^;]+; Max-Age=\d+/, '');
  expect(await cookieFrom(wiki)).toBe('__Host-scanpass_gate; Path=/; HttpOnly; Secure; SameSite=Lax');
  expect(await cookieFrom(photos)).toBe('scanpass_gate; Path=/; HttpOnly; SameSite=Lax');
  expect(await cookieFrom(at(PHOTOS_TOO))).toBe('scanpass_gate_8080; Path=/; HttpOnly; SameSite=Lax');

  const [name, pass] = passIn(wiki);
  const forLeaving = new URL(next(await wiki.get('/.scanpass/signout'))).searchParams.get('pass');
  for (const value of [
    passIn(photos)[1],
    member.cookies.get('scanpass_session'),
    forLeaving,
    pass.replace('.1.', '.2.'),
    '%',
  ]) {
    wiki.cookies = new Map([...member.cookies, [name, value]]);
    expect(outcome(await wiki.check())).toBe('401 unauthenticated');
  }
  expect(outcome(await device().get('/api/session', { cookie: `scanpass_session=${pass}` }))).toBe(
    '401 unauthenticated',
  );
});

test('leaving the group, and being disabled, hold on the next request', async () => {
  const { at, member, db } = await setUp();
  const wiki = at(WIKI);
  await wiki.enter(member);
  await db.deleteFrom('memberships').execute();
  const answers = [await wiki.check(), await wiki.forward(), await wiki.forward(HTML)];
  expect(answers.map(outcome)).toEqual(['403 not_allowed', '403 not_allowed', '403']);
  const page = await member.get(await wiki.startLogin());
  expect([page.status, page.body]).toEqual([403, expect.stringContaining('梅 100%')]);
  await db.updateTable('users').set({ disabled_at: 1 }).execute();
  expect(outcome(await wiki.check())).toBe('401 unauthenticated');
});

test.for([
  ['signing out the others', (member) => member.ok('DELETE', '/api/sessions')],
  [
    'a new password',
    (member) =>
      member.ok('POST', '/api/account/password', { current_password: PASSWORD, new_password: `${PASSWORD}!` }),
  ],
])("%s invalidates the owner's earlier gate cookies and login tickets", async ([, revokeAll]) => {
  const { at, member } = await setUp();
  const [wiki, waiting] = [at(WIKI), at(WIKI)];
  await wiki.enter(member);
  const link = await waiting.ticketUrl(member);
  await revokeAll(member);
  await waiting.get(link);
  expect([outcome(await wiki.check()), outcome(await waiting.check())]).toEqual(Array(2).fill('401 unauthenticated'));
  await wiki.post('/.scanpass/signout', undefined, { origin: WIKI });
  await wiki.enter(member);
  expect(outcome(await wiki.check())).toBe('200');
});

test('a gate cookie outlasts renewals, and keeps its session alive without moving it', async () => {
  const { at, member, db } = await setUp();
  const wiki = at(WIKI);
  await wiki.enter(member);
  const DAY = 86_400;
  skipSeconds(20 * DAY);
  await member.ok('POST', '/api/session/refresh');
  for (const days of [20, 20]) {
    skipSeconds(days * DAY);
    expect(outcome(await wiki.check())).toBe('200');
  }
  expect(await db.selectFrom('sessions').select(['address', 'generation']).execute()).toEqual([
    { address: '203.0.113.9', generation: 2 },
  ]);
  skipSeconds(31 * DAY);
  expect(outcome(await wiki.check())).toBe('401 unauthenticated');
});

test('a gate cookie outlasts a new SECRET while the old one is listed', async () => {
  const [older, newer] = ['a', 'b'].map((letter) => letter.repeat(32));
  const first = await setUp({ SECRET: older });
  const wiki = first.at(WIKI);
  await wiki.enter(first.member);
  await setUp({ SECRET: `${newer},${older}` }, first.folder);
  expect(outcome(await wiki.check())).toBe('200');
  await setUp({ SECRET: newer }, first.folder);
  expect(outcome(await wiki.check())).toBe('401 unauthenticated');
});

test("only a tap, or the site's own form, signs out", async () => {
  const { at, member } = await setUp();
  const [wiki, photos] = [at(WIKI), at(PHOTOS)];
  for (const site of [wiki, photos]) await site.enter(member);
  const question = next(await wiki.get('/.scanpass/signout', { origin: WIKI }));
  expect(next(await wiki.post('/.scanpass/signout', undefined, { origin: PHOTOS }))).toBe(question);
  expect((await member.get(question)).body).toContain('Sign out?');
  expect(outcome(await member.post(question, undefined, { origin: PHOTOS }))).toBe('403');
  expect(outcome(await wiki.check())).toBe('200');

  const after = await wiki.post('/.scanpass/signout', undefined, { origin: WIKI });
  expect((await member.get(next(after))).body).toContain('You are signed out');
  expect([outcome(await photos.check()), await member.isSignedIn()]).toEqual(['401 unauthenticated', false]);
});

test("a browser that has lost Scanpass's cookie can still sign out", async () => {
  const { at, member, device } = await setUp();
  const wiki = at(WIKI);
  await wiki.enter(member);
  const question = next(await wiki.get('/.scanpass/signout'));
  expect((await device().get(question)).body).toContain('Sign out?');
  await device().post(question);
  expect(outcome(await wiki.check())).toBe('401 unauthenticated');
});

test("a short session's gate cookie ends with the browser, and with the session", async () => {
  const { at, device, member } = await setUp({ NUMBER_MATCH: 'never' });
  const [wiki, lasting] = [at(WIKI), at(WIKI)];
  const cookieOf = async (site, stay) =>
    (await site.enter(await device().logInBy(member, { stay }))).headers.get('set-cookie');
  expect([/Max-Age/.test(await cookieOf(wiki, false)), /Max-Age/.test(await cookieOf(lasting, true))]).toEqual([
    false,
    true,
  ]);
  skipSeconds(3601);
  expect([(await wiki.check()).status, (await lasting.check()).status]).toEqual([401, 200]);
});

test("a screen from outside the app's networks must sign in anew", async () => {
  const apps = [{ ...config.apps[0], networks: ['192.168.1.0/24'] }];
  const { at, device, member } = await setUp({ config: { apps }, NUMBER_MATCH: 'never' });
  expect(await at(WIKI).ticketUrl(await device().logInBy(member))).toMatch(/^\/login.*prompt=login$/);
  expect(await at(WIKI).ticketUrl(await device('192.168.1.5').logInBy(member))).toContain('/.scanpass/callback');
});
