// A relay: the attacker shows our real QR code to a distant victim, who confirms everything.

import { describe, expect, test } from 'vitest';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { bearer, Device, outcome } from '@/lib/tooling/testing/device';
import { OAuthApp, SHOP, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';

const [HOME, AWAY] = ['198.51.100.7', '203.0.113.66'];
const SITE = 'https://bank.example';
const BANK = { ...SHOP, device_grant: true, gate: [SITE], allow: ['everyone'] };
const POLICIES = {
  'for one app': { config: { apps: [{ ...BANK, proximity: 'required' }, WIKI] } },
  'for the whole service': { PROXIMITY: 'required', config: { apps: [BANK, WIKI] } },
};
const next = ({ headers }) => headers.get('location');

async function setUp(settings) {
  const started = await startForOperators({ ...WITH_PASSKEYS, ...settings });
  const { device } = started;
  const victim = await device(HOME).signUp();
  const approve = async (screen, code, phone = victim) => {
    await phone.scan(code);
    return phone.confirm(code, { number: (await screen.status(code)).body.number });
  };
  const logIn = async (address, body, phone) => {
    const screen = device(address);
    const code = await screen.newCode(body);
    await approve(screen, code, phone);
    await screen.claim(code);
    return screen;
  };
  const reverse = async (address, screen, body) => {
    const [phone, offered] = [device(address), await screen.post('/api/reverse', body)];
    if ((await phone.redeem(offered.body)).status === 202) {
      await screen.answer(offered.body, 'approve');
      await phone.redeem(offered.body);
    }
    return phone;
  };
  /** The ways by which that browser gets into the bank. */
  const waysIn = async (browser) => {
    const site = device().copy(SITE);
    const enter = next(await site.get(next(await site.get('/api/gate/nginx', { 'x-original-url': `${SITE}/` }))));
    const ways = {
      openid: (await started.app(BANK).begin(browser)).searchParams.has('code'),
      widget: (await browser.post('/api/widget/code', { client_id: BANK.client_id })).status === 200,
      gate: next(await browser.get(enter)).startsWith(SITE),
    };
    return Object.keys(ways).filter((way) => ways[way]);
  };
  return { ...started, victim, approve, logIn, reverse, waysIn };
}

/** Each gives the browser that the attacker ends up with, at that IP address. */
const RELAYS = {
  "the app's own code": ({ logIn }, at) => logIn(at, { client_id: BANK.client_id }),
  'a code that names no app': ({ logIn }, at) => logIn(at),
  "another app's code": ({ logIn }, at) => logIn(at, { client_id: WIKI.client_id }),
  'a reverse code': ({ reverse, victim }, at) => reverse(at, victim),
  'a reverse code that the screen allows': ({ reverse, victim }, at) => reverse(at, victim, { confirm: true }),
  'a code, and then a reverse code beside it': async ({ logIn, reverse }, at) => reverse(at, await logIn(at)),
  pairing: ({ reverse, victim }, at) => reverse(at, victim, { pair: true }),
  'pairing, and then a code beside the phone': async ({ logIn, reverse, victim }, at) =>
    logIn(at, {}, await reverse(at, victim, { pair: true })),
  async "pairing, and then the phone's passkey"({ device, reverse, victim }, at) {
    const [key, browser] = [new Authenticator(), device(at)];
    if ((await key.addTo(await reverse(at, victim, { pair: true }))).status === 201) await key.signIn(browser);
    return browser;
  },
};

describe.for(Object.keys(POLICIES))('proximity %s', (policy) => {
  test('no relay gets a far browser in, and each gets a near one in', async () => {
    const world = await setUp(POLICIES[policy]);
    for (const [name, relay] of Object.entries(RELAYS)) {
      expect(await world.waysIn(await relay(world, AWAY)), name).toEqual([]);
      expect(await world.waysIn(await relay(world, HOME)), name).toEqual(['openid', 'widget', 'gate']);
    }
  });

  test('nor does the device grant', async () => {
    const { device, approve } = await setUp(POLICIES[policy]);
    const grant = async (address) => {
      const app = new OAuthApp(device(address), BANK);
      const code = await app.newDeviceCode();
      await approve(device(address), code);
      return (await app.poll(code)).body;
    };
    expect([(await grant(AWAY)).error, (await grant(HOME)).token_type]).toEqual(['authorization_pending', 'Bearer']);
  });

  test('a far scan is refused and audited, the screen is told, and the code waits for a near phone', async () => {
    const { device, victim, program } = await setUp(POLICIES[policy]);
    const screen = device(AWAY);
    const code = await screen.newCode({ client_id: BANK.client_id });
    expect([outcome(await victim.scan(code)), outcome(await victim.scan(code))]).toEqual(Array(2).fill('403 too_far'));
    expect((await screen.status(code)).body).toMatchObject({ state: 'waiting', too_far: true, version: 2 });
    expect((await program.ok('GET', '/api/admin/audit?action=login.scan_refused')).entries).toMatchObject([
      { detail: { reason: 'too_far' } },
    ]);
    const onItsWifi = Object.assign(device(AWAY), { cookies: victim.cookies });
    expect(outcome(await onItsWifi.scan(code))).toBe('200');
    expect(outcome(await victim.confirm(code))).toBe('403 too_far');
    expect([outcome(await onItsWifi.confirm(code)), outcome(await screen.claim(code))]).toEqual(['200', '200']);
  });

  test("a far phone is refused the app's reverse code, unless it is signed in already", async () => {
    const { device, victim, app } = await setUp(POLICIES[policy]);
    const tv = device(HOME, bearer((await app(BANK).logIn(victim)).access_token));
    const code = await tv.offer();
    expect(outcome(await device(AWAY).redeem(code))).toBe('403 too_far');
    expect((await tv.get(`/api/reverse/${code.auth_code}`, bearer(code.secret))).body).toMatchObject({
      state: 'waiting',
      too_far: true,
    });
    expect(outcome(await (await device(AWAY).signInAs(victim)).redeem(code))).toBe('200');
  });

  test('a password or a passkey signs in from anywhere, and a session whose distance is in doubt signs in again', async () => {
    const { device, victim, logIn, waysIn, services, app } = await setUp(POLICIES[policy]);
    const [key, byPasskey, earlier] = [new Authenticator(), device(AWAY), await logIn(HOME)];
    await key.addTo(victim);
    await key.signIn(byPasskey);
    await services.db.updateTable('sessions').set({ far_from: '["in doubt"]' }).where('via', '=', 'qr').execute();
    for (const browser of [byPasskey, await device(AWAY).signInAs(victim)])
      expect(await waysIn(browser)).toHaveLength(3);
    expect(await waysIn(earlier)).toEqual([]);
    expect((await app(BANK).begin(earlier)).href).toMatch(/\/login\?.*prompt=login/);
    expect((await app(BANK).begin(earlier, { prompt: 'none' })).searchParams.get('error')).toBe('login_required');
  });
});

test("one app's policy leaves the others alone", async () => {
  const { logIn, wiki } = await setUp(POLICIES['for one app']);
  expect((await wiki.logIn(await logIn(AWAY))).claims.amr).toEqual(['qr']);
});

test('a phone that was paired from afar is refused beside the screen, which is not told to change its network', async () => {
  const { device, reverse, victim } = await setUp(POLICIES['for one app']);
  const [phone, screen] = [await reverse(AWAY, victim, { pair: true }), device(AWAY)];
  const code = await screen.newCode({ client_id: BANK.client_id });
  expect([outcome(await phone.scan(code)), (await screen.status(code)).body.too_far]).toEqual([
    '403 too_far',
    undefined,
  ]);
});

test("a screen in the app's trusted networks is near, wherever the phone is", async () => {
  const { logIn, reverse, waysIn } = await setUp({
    config: { apps: [{ ...BANK, proximity: 'required', networks: [AWAY] }] },
  });
  const screen = await logIn(AWAY, { client_id: BANK.client_id });
  expect(await waysIn(screen)).toHaveLength(3);
  expect(await waysIn(await reverse('192.0.2.1', await logIn(AWAY)))).toEqual([]);
});

test('devices behind a proxy that is not trusted are never near', async () => {
  const { device } = await setUp({ PROXIMITY: 'required', LOG_LEVEL: 'silent' });
  const proxied = () => device(HOME, { 'x-forwarded-for': AWAY });
  expect(outcome(await (await proxied().signUp()).scan(await proxied().newCode()))).toBe('403 too_far');
});

test('a policy that the console sets between the approval and the claim holds', async () => {
  const { device, approve, program } = await setUp({ config: { apps: [] } });
  await program.ok('PUT', '/api/admin/apps/tv', TV_APP);
  const app = new OAuthApp(device(AWAY), TV_APP);
  const code = await app.newDeviceCode();
  expect(outcome(await approve(device(AWAY), code))).toBe('200');
  expect((await program.ok('PUT', '/api/admin/apps/tv', { ...TV_APP, proximity: 'required' })).proximity).toBe(
    'required',
  );
  expect((await app.poll(code)).body.error).toBe('access_denied');
});

test('a token and a gate cookie end when their app comes to require proximity, if they came from afar', async () => {
  const site = 'https://wiki.example';
  const { device, program, app } = await startForOperators({ NUMBER_MATCH: 'never' });
  const declared = { client_id: 'bank', device_grant: true, gate: [site], allow: ['everyone'] };
  await program.ok('PUT', '/api/admin/apps/bank', declared);
  const phone = await device('198.51.100.7').signUp();
  const holders = [];
  for (const address of ['198.51.100.7', '203.0.113.5']) {
    const bank = new OAuthApp(device(address), declared);
    const [tokens, screen] = [await bank.logInDevice(phone), await device(address).logInBy(phone)];
    const atSite = new Device(site, {}, screen.send);
    const check = () => atSite.get('/api/gate/nginx', { 'x-original-url': `${site}/` });
    const next = ({ headers }) => headers.get('location');
    await atSite.get(next(await screen.get(next(await atSite.get(next(await check()))))));
    holders.push(async () => [(await app(declared).userinfo(tokens)).status, (await check()).status]);
  }
  const statuses = () => Promise.all(holders.map((ask) => ask()));
  expect((await statuses()).flat()).toEqual([200, 200, 200, 200]);
  await program.ok('PUT', '/api/admin/apps/bank', { ...declared, proximity: 'required' });
  expect((await statuses()).flat()).toEqual([200, 200, 401, 401]);
});
