import { describe, expect, test } from 'vitest';
import { closeExpiredSessions } from '@/lib/core/session/expiry';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { SHOP, startWithApps, TV_APP } from '@/lib/tooling/testing/oauth';

// Only looked up in the bundled data: nothing is sent there.
const [JAPAN, JAPAN_TOO, GERMANY] = ['133.11.0.1', '133.1.0.1', '129.187.0.1'];
const [HOME, HOME_TOO] = ['192.168.1.5', '192.168.1.6'];
const signedIn = (...devices) => Promise.all(devices.map((device) => device.isSignedIn()));

describe('re-authentication before approving', () => {
  test.for([
    ['other-network', 'passkey', HOME, HOME_TOO, false],
    ['other-network', 'passkey', HOME, JAPAN, true],
    ['other-network', 'passkey', JAPAN, HOME_TOO, true],
    // A thief, with the cookie and a screen side by side.
    ['other-network', 'passkey', JAPAN, JAPAN, true],
    ['other-network', 'password', HOME, JAPAN, false],
    ['always', 'password', HOME, HOME, true],
    ['never', 'passkey', HOME, JAPAN, false],
  ])('%s, with a %s, from %s for a screen at %s: %s', async ([APPROVAL_CHECK, way, from, at, needed]) => {
    const { device } = await startInProcess({ ...WITH_PASSKEYS, APPROVAL_CHECK, NUMBER_MATCH: 'never' });
    const key = new Authenticator();
    const owner = await (way === 'passkey' ? key.signUp(device(HOME)) : device(HOME).signUp());
    const [phone, screen] = [Object.assign(device(from), { cookies: owner.cookies }), device(at)];
    expect((await phone.scan(await screen.newCode())).body.needs_check).toBe(false);
    skipSeconds(301);
    const code = await screen.newCode();
    expect((await phone.scan(code)).body.needs_check).toBe(needed);
    expect(outcome(await phone.confirm(code))).toBe(needed ? '403 check_required' : '200');
    if (!needed) return;
    expect((await screen.status(code)).body.state).toBe('scanned');
    await (way === 'passkey' ? key.check(phone) : phone.post('/api/session/check', { password: PASSWORD }));
    expect(outcome(await phone.confirm(code))).toBe('200');
  });

  test('is judged where the confirm comes from, holds for one session, and spends no try at the digits', async () => {
    const { device } = await startInProcess({ ...WITH_PASSKEYS, NUMBER_MATCH: 'always' });
    const key = new Authenticator();
    const [owner, laptop] = [await key.signUp(device(HOME)), device(HOME_TOO)];
    await key.signIn(laptop);
    skipSeconds(301);
    await key.check(laptop);
    const code = await laptop.newCode();
    await owner.scan(code);
    const thief = Object.assign(device(JAPAN), { cookies: owner.cookies });
    expect(outcome(await thief.confirm(code, { number: 'xx' }))).toBe('403 check_required');
    expect(outcome(await owner.confirm(code, { number: (await laptop.status(code)).body.number }))).toBe('200');
  });
});

test('the phone is told where the screen is, in its language, and whether it has signed in from there', async () => {
  const { device, smtp, withEmail } = await startWithMail({ NUMBER_MATCH: 'never' });
  const owner = await withEmail('mei@example.com');
  const phone = await device(JAPAN, { 'accept-language': 'zh-CN' }).signInAs(owner);
  const told = async (address, headers) => (await phone.scan(await device(address, headers).newCode())).body.screen;
  expect(await told(JAPAN)).toMatchObject({
    place: { country: 'JP' },
    place_name: '日本',
    familiar: true,
    other_country: false,
  });
  expect(await told(JAPAN_TOO)).toMatchObject({ familiar: false, other_country: false });
  expect(await told(GERMANY, { 'user-agent': 'Tizen TV' })).toMatchObject({
    place_name: '德国',
    other_country: true,
    television: true,
  });
  expect(await told(HOME)).toEqual({
    device: 'Unknown device',
    address: HOME,
    same_network: false,
    familiar: false,
    other_country: false,
  });
  expect((await told(JAPAN, { 'x-forwarded-for': GERMANY })).familiar).toBe(false);
  expect((await owner.devices()).map(({ place_name }) => place_name)).toEqual(['Japan', undefined]);
  expect((await smtp.next()).text).toMatch(/日本 \(133\.11\.0\.1\)[^]*https:\/\/db-ip\.com/);
});

describeEachDatabase('a short session', (fresh) => {
  const apps = [{ ...SHOP, backchannel_logout_uri: 'http://127.0.0.1:1/' }, TV_APP];
  const ageOf = ({ headers }) => /^scanpass_session=[^;]+(; Max-Age)?/.exec(headers.get('set-cookie'))[1];

  test('has a cookie with no age, and ends on time however it is used, with its tokens and reverse logins', async () => {
    const { device, shop, tvApp, services } = await startWithApps({
      config: { apps },
      REFRESH_SECONDS: '1000',
      LOG_LEVEL: 'silent',
      ...(await fresh()),
    });
    const [owner, screen, phone] = [await device().signUp(), device(), device()];
    const lasting = await device().logInBy(owner);
    const [code, deviceCode] = [await screen.newCode(), await tvApp.newDeviceCode()];
    for (const one of [code, deviceCode]) await owner.approve(one, { stay: false });
    const claim = await screen.claim(code);
    expect([ageOf(claim), claim.body.expires_in]).toEqual([undefined, 3600]);
    const ofTv = (await tvApp.poll(deviceCode)).body;

    skipSeconds(3500);
    expect([
      ageOf(await screen.post('/api/session/refresh')),
      ageOf(await lasting.post('/api/session/refresh')),
    ]).toEqual([undefined, '; Max-Age']);
    expect(ageOf(await phone.redeem(await screen.offer()))).toBeUndefined();
    const tokens = await shop.logIn(phone);
    skipSeconds(101);
    expect(await signedIn(screen, phone, lasting)).toEqual([false, false, true]);
    expect([
      (await shop.userinfo(tokens)).status,
      (await shop.refresh(tokens)).status,
      (await tvApp.refresh(ofTv)).status,
    ]).toEqual([401, 400, 400]);
    await closeExpiredSessions(services);
    expect(await services.db.selectFrom('outbox').select('receiver').execute()).toEqual([{ receiver: 'logout:shop' }]);
  });

  test('takes its reverse logins along when it signs out, which a lasting one does not', async () => {
    const { device } = await startInProcess(await fresh());
    const owner = await device().signUp();
    for (const stay of [false, true]) {
      const [screen, phone] = [await device().logInBy(owner, { stay }), device()];
      await phone.redeem(await screen.offer());
      await screen.delete('/api/session');
      expect(await phone.isSignedIn()).toBe(stay);
    }
  });
});

describeEachDatabase('undo', (fresh) => {
  test('stops a claim, or for ten minutes ends the session with those from its reverse logins', async () => {
    const { device } = await startInProcess({ NUMBER_MATCH: 'never', ...(await fresh()) });
    const [owner, stranger, waiting] = [await device().signUp(), await device().signUp(), device()];
    const code = await waiting.newCode();
    await owner.scan(code);
    expect(outcome(await owner.revoke(code))).toBe('409 wrong_state');
    await owner.confirm(code);
    expect(
      [await stranger.revoke(code), await owner.revoke(code), await owner.revoke(code), await waiting.claim(code)].map(
        outcome,
      ),
    ).toEqual(['403 forbidden', '200', '200', '409 wrong_state']);

    const [screen, kept, accomplice] = [await device(JAPAN).logInBy(owner), await device().logInBy(owner), device()];
    await accomplice.redeem(await screen.offer());
    await screen.delete('/api/session');
    skipSeconds(595);
    expect(
      [await stranger.revoke(screen.code), await kept.revoke(screen.code), await owner.revoke(screen.code)].map(
        outcome,
      ),
    ).toEqual(['403 forbidden', '403 sign_in_required', '200']);
    expect((await owner.scan(await device(JAPAN).newCode())).body.screen.familiar).toBe(false);
    skipSeconds(6);
    expect(outcome(await owner.revoke(kept.code))).toBe('410 expired');
    expect(await signedIn(accomplice, kept, owner)).toEqual([false, true, true]);
  });

  test('leaves no session, whichever way it races with the claim', async () => {
    const { device } = await startInProcess(await fresh());
    const owner = await device().signUp();
    for (let turns = 0; turns < 12; turns++) {
      const screen = device();
      const code = await screen.newCode();
      await owner.approve(code);
      const claim = screen.claim(code);
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
      await Promise.all([claim, owner.ok('POST', `/api/qr/${code.key}/revoke`)]);
    }
    expect(await owner.devices()).toHaveLength(1);
  });
});

test('an app with networks takes no code from elsewhere, nor a session that such a code made for another', async () => {
  const networks = ['192.168.1.0/24', '2001:db8::/32', '10.0.0.1'];
  const { device, shop, app } = await startWithApps({
    config: {
      apps: [
        { ...SHOP, networks },
        { ...TV_APP, networks },
      ],
    },
    NUMBER_MATCH: 'never',
  });
  const ask = async (...where) => outcome(await device(...where).post('/api/qr', { client_id: 'shop' }));
  expect([await ask(HOME), await ask('2001:db8::5'), await ask('10.0.0.1')]).toEqual(['201', '201', '201']);
  expect([
    await ask('10.0.0.2'),
    await ask(JAPAN, { 'x-forwarded-for': HOME }),
    await ask(HOME, { 'x-forwarded-for': JAPAN }),
  ]).toEqual(Array(3).fill('403 untrusted_network'));
  for (const more of [{}, { login_hint: 'not a plain request' }])
    expect((await app(TV_APP).post('device', more)).body.error).toBe('access_denied');

  const owner = await device(JAPAN).signUp();
  const [inside, outside, handed] = [
    await device(HOME).logInBy(owner),
    await device(JAPAN).logInBy(owner),
    device(HOME),
  ];
  await handed.letInBy(outside);
  const entry = async (browser) => [
    (await shop.begin(browser)).pathname,
    (await browser.post('/api/widget/code', { client_id: 'shop' })).status,
  ];
  for (const browser of [owner, inside]) expect(await entry(browser)).toEqual(['/callback', 200]);
  for (const browser of [outside, handed]) expect(await entry(browser)).toEqual(['/login', 403]);
  const login = await shop.begin(outside);
  await outside.signInAs(owner);
  expect((await shop.resume(outside, login)).pathname).toBe('/callback');
});
