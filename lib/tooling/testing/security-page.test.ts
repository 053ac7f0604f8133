// What docs/security.md promises, in its order, where no test beside the code already holds it.
import { describe, expect, test, vi } from 'vitest';
import { writeBackup } from '@/lib/platform/db/backup';
import { bearer, newUsername, outcome, PASSWORD, tally } from './device';
import { skipSeconds } from './in-process';
import { startWithApps } from './oauth';

const DAY = 24 * 3600;
const outcomes = async (...answers) => (await Promise.all(answers)).map(outcome);

describe('what an attacker gets', () => {
  test('a session that a victim confirmed reads, uses apps and starts reverse logins, and no token of it does more', async () => {
    const { shop, device } = await startWithApps();
    const victim = await device().signUp();
    const attacker = await device().logInBy(victim);
    const [code, tokens] = [await device().newCode(), await shop.logIn(attacker)];
    const victimsSession = (await victim.devices()).find(({ current }) => current).id;

    expect(
      await outcomes(
        attacker.get('/api/sessions'),
        attacker.call('PATCH', '/api/account', { nick: 'Other', avatar: 'generated' }),
        shop.userinfo(tokens),
        device().redeem(await attacker.offer()),
      ),
    ).toEqual(Array(4).fill('200'));
    expect(
      await outcomes(
        attacker.scan(code),
        attacker.post('/api/account/password', { current_password: PASSWORD, new_password: PASSWORD }),
        attacker.delete('/api/account', { password: PASSWORD }),
        attacker.delete('/api/sessions'),
        attacker.delete(`/api/sessions/${victimsSession}`),
      ),
    ).toEqual(Array(5).fill('403 sign_in_required'));
    for (const token of [tokens.access_token, tokens.id_token, attacker.cookies.get('scanpass_session')]) {
      expect(outcome(await device('127.0.0.1', bearer(token)).scan(code))).toBe('401 unauthenticated');
    }
  });

  test("a reverse-login session cannot be passed on, not even by an app's token", async () => {
    const { shop, device } = await startWithApps();
    const phone = device();
    await phone.redeem(await (await device().signUp()).offer());
    const app = device('127.0.0.1', bearer((await shop.logIn(phone)).access_token));
    expect(await outcomes(phone.post('/api/reverse'), app.post('/api/reverse'))).toEqual(
      Array(2).fill('403 sign_in_required'),
    );
  });

  test('screens that a stolen session approved outlast it, but not the end of all other sessions', async () => {
    const { device } = await startWithApps();
    const owner = await device().signUp();
    const stolen = await device().signInAs(owner);
    const screen = await device().logInBy(stolen);
    await owner.delete(`/api/sessions/${(await stolen.devices()).find(({ current }) => current).id}`);
    expect([await stolen.isSignedIn(), await screen.isSignedIn()]).toEqual([false, true]);
    await owner.delete('/api/sessions');
    expect(await screen.isSignedIn()).toBe(false);
  });

  test('neither the database nor the ephemeral store holds a password, cookie, secret, code or token', async () => {
    const { shop, tvApp, device, services } = await startWithApps();
    const writes = [vi.spyOn(services.ephemeral, 'create'), vi.spyOn(services.ephemeral, 'swap')];
    const owner = await device().signUp();
    const [login, reverse, deviceCode] = [await device().newCode(), await owner.offer(), await tvApp.newDeviceCode()];
    for (const code of [login, deviceCode]) await owner.approve(code);
    await Promise.all([device().claim(login), device().redeem(reverse)]);
    const first = await shop.logIn(owner);
    const tokens = [first, (await shop.refresh(first)).body, (await tvApp.poll(deviceCode)).body];
    const secrets = [
      PASSWORD,
      services.settings.SECRET[0],
      owner.cookies.get('scanpass_session'),
      reverse.auth_code,
      (await shop.begin(owner)).searchParams.get('code'),
      ...[login, reverse, deviceCode].map(({ secret }) => secret),
      ...tokens.flatMap(({ access_token, refresh_token }) => [access_token, refresh_token]),
    ];

    let stored = JSON.stringify(writes.map(({ mock }) => mock.calls));
    await writeBackup(services.db, '', async (text) => (stored += text));
    expect(stored).toMatch(/"claimed"[^]*RefreshToken:/);
    expect(secrets.filter((secret) => secret.length < 20 || stored.includes(secret))).toEqual([]);
  });
});

describe('mitigations', () => {
  test('a key and an authCode each end in 128 random bits', async () => {
    const owner = await (await startWithApps()).device().signUp();
    const draw = async () => [(await owner.newCode()).key.slice(8), (await owner.offer()).auth_code];
    const codes = (await Promise.all(Array.from({ length: 32 }, draw))).flat();
    const numbers = codes.map((code) => BigInt(`0x${Buffer.from(code, 'base64url').toString('hex')}`));
    expect([numbers.reduce((a, b) => a | b), numbers.reduce((a, b) => a & b)]).toEqual([2n ** 128n - 1n, 0n]);
  });

  test('the two digits get one try, also when all are sent at once', async () => {
    const { device } = await startWithApps({ NUMBER_MATCH: 'always' });
    const [screen, phone] = [device(), await device().signUp()];
    const code = await screen.newCode();
    await phone.scan(code);
    const right = Number((await screen.status(code)).body.number);
    const guess = (index) => phone.confirm(code, { number: String((right + 1 + index) % 100).padStart(2, '0') });
    expect(await tally(100, guess)).toEqual({ '400 wrong_number': 1, '409 wrong_state': 99 });
  });
});

describe('limits', () => {
  test('codes of every kind share one limit', async () => {
    const { tvApp, device } = await startWithApps();
    const owner = await device().signUp();
    const ways = [() => owner.post('/api/qr'), () => owner.post('/api/reverse'), () => tvApp.post('device', {})];
    expect(await tally(600, (index) => ways[index % 3]())).toEqual({ 200: 200, 201: 400 });
    expect(await outcomes(...ways.map((way) => way()))).toEqual(Array(3).fill('429 rate_limited'));
    expect((await device().get('/tv')).body).not.toContain('/confirm/');
  });

  test('sign-ins to apps and through providers share one limit', async () => {
    const providers = [{ type: 'qq', client_id: '1', client_secret: 's', server: 'http://127.0.0.1:1' }];
    const { shop, device } = await startWithApps({ config: { providers } });
    const owner = await device().signUp();
    const ways = [
      () => owner.get('/oauth/authorize/any'),
      () => owner.get(shop.authorizePath()),
      () => owner.post('/api/widget/code', { client_id: 'shop' }),
      () => owner.get('/api/auth/signin/qq'),
    ];
    expect(await tally(600, ways[0])).toEqual({ 400: 600 });
    expect(await outcomes(...ways.map((way) => way()))).toEqual(Array(4).fill('429 rate_limited'));
  });

  test('app logins that stop at the sign-in page store 10,000 KB an hour for an IP address, however slowly they come', async () => {
    const { shop, device, services } = await startWithApps();
    const path = shop.authorizePath({ state: 's'.repeat(7000), nonce: 'n'.repeat(7000) });
    for (let minute = 0; minute < 2; minute++) {
      await tally(400, () => device('203.0.113.1').get(path));
      skipSeconds(61);
    }
    const rows = await services.db.selectFrom('oauth_records').select('payload').execute();
    const kilobytes = rows.reduce((sum, { payload }) => sum + payload.length / 1024, 0);
    expect(kilobytes).toBeGreaterThan(9000);
    expect(kilobytes).toBeLessThanOrEqual(10_000);
    expect((await shop.begin(device('203.0.113.2'))).pathname).toBe('/login');
  });

  test("strangers' failures leave a bounded number of entries", async () => {
    const { device, services } = await startWithApps({ ADMIN_TOKEN: 'the-token-of-a-program' });
    const count = async (table, column, value) =>
      (await services.db.selectFrom(table).select(column).where(column, '=', value).execute()).length;
    const guessToken = (host) => tally(12, () => device(`203.0.113.${host}`, bearer('wrong')).get('/api/admin/users'));
    await guessToken(0);
    expect(await count('audit', 'action', 'admin.wrong_token')).toBe(10);
    for (let host = 1; host < 22; host++) await guessToken(host);
    expect(await count('audit', 'action', 'admin.wrong_token')).toBe(200);

    const { username } = await device().signUp();
    for (let round = 0; round < 6; round++) {
      await tally(10, () => device().post('/api/session', { username, password: 'not the password' }));
      skipSeconds(601);
    }
    expect(await count('activity', 'kind', 'wrong_password')).toBe(50);
  });

  test('wrong short codes are limited for an IP address, however many accounts it has', async () => {
    const { device } = await startWithApps();
    const phones = await Promise.all(Array.from({ length: 11 }, () => device().signUp()));
    const guess = (index) => phones[index % 11].post('/api/qr/lookup', { user_code: 'BBBB-BBBB' });
    expect(await tally(110, guess)).toEqual({ '410 expired': 100, '429 rate_limited': 10 });
  });

  test('a stolen cookie gets no more guesses at the password than anyone', async () => {
    const thief = await (await startWithApps()).device().signUp();
    const guess = (index) =>
      index % 2
        ? thief.delete('/api/account', { password: 'a guess' })
        : thief.post('/api/account/password', { current_password: 'a guess', new_password: PASSWORD });
    expect(await tally(12, guess)).toEqual({ '401 wrong_credentials': 10, '429 rate_limited': 2 });
  });

  test('strangers block a password for 10 minutes, but not on a familiar network', async () => {
    const { device } = await startWithApps();
    const [home, cafe] = ['192.0.2.7', '10.1.1.2'];
    const owner = await device(home).signUp();
    await device(cafe).signInAs(owner);
    const signIn = (address, password) => device(address).post('/api/session', { username: owner.username, password });
    await tally(30, (index) => signIn(`203.0.113.${index % 3}`, 'a guess'));
    await tally(30, (index) => signIn(`10.1.1.${100 + (index % 3)}`, 'a guess'));
    expect(await outcomes(...['198.51.100.1', cafe, home].map((address) => signIn(address, PASSWORD)))).toEqual([
      '429 rate_limited',
      '429 rate_limited',
      '200',
    ]);
    skipSeconds(601);
    expect(outcome(await signIn('198.51.100.1', PASSWORD))).toBe('200');
  });

  test('each size is accepted at its bound, and refused beyond it', async () => {
    const { device } = await startWithApps();
    const signUp = (field) => (length) =>
      device().post('/api/accounts', { username: newUsername(), password: PASSWORD, [field]: 'a'.repeat(length) });
    const newCode = (field) => (length) => device().post('/api/qr', { [field]: '/'.padEnd(length, 'a') });
    for (const [send, bound, beyond] of [
      [signUp('username'), 2, 1],
      [signUp('username'), 64, 65],
      [signUp('password'), 8, 7],
      [signUp('password'), 256, 257],
      [signUp('nick'), 64, 65],
      [newCode('return_to'), 2048, 2049],
      [newCode('callback'), 2048, 2049],
    ]) {
      expect([bound, (await send(bound)).status, (await send(beyond)).status]).toEqual([bound, 201, 400]);
    }
  });

  test('codes and tokens last as long as stated', async () => {
    const { shop, device } = await startWithApps();
    skipSeconds(0);
    const browser = await device().signUp();
    const [early, late] = [await shop.begin(browser), await shop.begin(browser)];
    skipSeconds(59);
    const [tokens, spare] = [await shop.finish(early), await shop.logIn(browser)];
    expect(tokens.claims.exp - tokens.claims.iat).toBe(3600);
    skipSeconds(2);
    expect((await shop.finish(late)).error).toBe('invalid_grant');

    skipSeconds(7196);
    expect((await shop.userinfo(tokens)).status).toBe(200);
    skipSeconds(3);
    expect((await shop.userinfo(tokens)).status).toBe(401);
    skipSeconds(29 * DAY);
    expect((await shop.refresh(tokens)).status).toBe(200);
    skipSeconds(DAY);
    expect([await browser.isSignedIn(), (await shop.refresh(spare)).status]).toEqual([true, 400]);
  });
});

test.for([
  ['http://127.0.0.1:3000', 'scanpass_session', 'HttpOnly; SameSite=Lax'],
  ['https://127.0.0.1:3000', '__Host-scanpass_session', 'HttpOnly; Secure; SameSite=Lax'],
])('under %s the cookie %s is sealed and %s', async ([PUBLIC_URL, name, flags]) => {
  const browser = (await startWithApps({ PUBLIC_URL })).device();
  const { headers } = await browser.post('/api/accounts', { username: newUsername(), password: PASSWORD });
  const [{ id }] = await browser.devices();
  expect(headers.get('set-cookie')).toMatch(new RegExp(`^${name}=Fe26[^;]+; Max-Age=\\d+; Path=/; ${flags}$`));
  expect(headers.get('set-cookie')).not.toContain(id);
});
