import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { bearer, IPHONE, outcome } from '../lib/tooling/testing/device';
import { startOpenIdProvider } from '../lib/tooling/testing/openid-upstream';
import { freePort } from '../lib/tooling/testing/processes';
import { follow, test as base } from './support/apps';
import { expect, PHONE } from './support/fixtures';
import { confirmButton, heading, inspect } from './support/pages';
import { importRecipe, recipeConfig } from './support/recipes';
import { startSite } from './support/sites';
import { startUpstreams, UPSTREAM_SECRET } from './support/upstreams';

const APP_JWT_SECRET = 'j'.repeat(32);

const test = base.extend({
  upstreams: async ({ owned }, use) => use(owned(await startUpstreams())),

  /** Starts Scanpass with the providers and the issuer of the docs, each pointed at its double. */
  launchProviders: ({ launchApps, upstreams, owned }, use) =>
    use(async (settings) => {
      const PORT = await freePort();
      const client = {
        client_id: 'scanpass',
        client_secret: UPSTREAM_SECRET,
        redirect_uris: [`http://127.0.0.1:${PORT}/api/auth/callback/staff`],
      };
      const staff = owned(await startOpenIdProvider(client, 'employee-7', { name: 'From Staff' }));
      const config = { ...recipeConfig('providers.yaml'), issuers: recipeConfig('own-app.yaml').issuers };
      for (const provider of config.providers) {
        if (provider.type === 'google') provider.issuer = 'http://127.0.0.1:1';
        else if (provider.type !== 'oidc') provider.server = upstreams.directUrl;
      }
      const secrets = Object.fromEntries(
        ['WECHAT', 'QQ', 'GITHUB', 'GOOGLE', 'STAFF'].map((name) => [`${name}_SECRET`, UPSTREAM_SECRET]),
      );
      return Object.assign(
        await launchApps({ config, PORT, STAFF_URL: staff.url, APP_JWT_SECRET, ...secrets, ...settings }),
        { staff },
      );
    }),

  apps: async ({ launchProviders }, use) => use(await launchProviders()),
});

/** Goes to the provider, and gives the callback URL that it answers with. */
async function callbackFor(device, provider) {
  const authorization = await follow(device, `/api/auth/signin/${provider}?return_to=/link`);
  return new URL((await fetch(authorization, { redirect: 'manual' })).headers.get('location'));
}

async function signInBy(apps, provider) {
  const device = apps.device();
  const landing = await follow(device, await callbackFor(device, provider));
  return Object.assign(device, {
    error: landing.searchParams.get('error'),
    user: (await device.get('/api/session')).body.user,
  });
}

test('a signed-out phone signs in by each provider, and returns to its code @quick', async ({
  apps,
  upstreams,
  open,
}) => {
  for (const [label, nick] of [
    ['WeChat', '微信用户'],
    ['QQ', 'QQ用户'],
    ['GitHub', 'octo'],
    ['Staff', 'From Staff'],
  ]) {
    upstreams.person = { id: 7, name: nick, email: 'same@example.com' };
    const [desktop, phone] = [apps.device(), await open(PHONE)];
    const code = await desktop.newCode();
    await phone.goto(code.qr_url);
    if (label === 'QQ') await inspect(phone, 'providers');
    await phone.getByRole('link', { name: `Continue with ${label}` }).click();
    await confirmButton(phone).click();
    await expect(heading(phone)).toHaveText('Waiting for the screen');
    // Each has a nick of its own, so the shared id and email merged nothing.
    expect((await desktop.claim(code)).body.user.nick).toBe(nick);
    expect((await desktop.devices()).map(({ via }) => via)).toEqual(['qr', 'provider']);
  }
  expect(apps.output).not.toContain(UPSTREAM_SECRET);
});

test("WeChat's own browser gets the in-app flow, and WeChat gets its parameters in order", async ({ apps }) => {
  const offered = async (userAgent) =>
    (await apps.device({ 'user-agent': userAgent }).get('/signin')).body.match(/(?<=signin\/)wechat[\w-]*/g);
  expect([await offered(IPHONE), await offered(`${IPHONE} MicroMessenger/8.0.50`)]).toEqual([
    ['wechat'],
    ['wechat-in-app'],
  ]);
  for (const [id, path, appid, scope] of [
    ['wechat', 'qrconnect', 'wx-website', 'snsapi_login'],
    ['wechat-in-app', 'oauth2/authorize', 'wx-service', 'snsapi_userinfo'],
  ]) {
    const redirect = encodeURIComponent(`${apps.url}/api/auth/callback/${id}`);
    const expected = `/connect/${path}\\?appid=${appid}&redirect_uri=${redirect}&response_type=code&scope=${scope}&state=[a-zA-Z0-9]{20,127}#wechat_redirect$`;
    expect((await follow(apps.device(), `/api/auth/signin/${id}`)).href).toMatch(new RegExp(expected));
  }
});

test('a person stays one account when unionid appears later, and it then joins their other apps', async ({
  apps,
  upstreams,
}) => {
  upstreams.person = { id: 1, name: 'a\u202Eb\nc', picture: 'http://pictures.example/1' };
  const { user } = await signInBy(apps, 'wechat');
  expect(user).toMatchObject({ nick: 'a b c', avatar_url: 'https://pictures.example/1' });
  upstreams.person.unionid = 'union-1';
  for (const provider of ['wechat', 'wechat-in-app']) expect((await signInBy(apps, provider)).user.id).toBe(user.id);
  upstreams.person = { id: 2, name: 'Someone else' };
  expect((await signInBy(apps, 'wechat')).user.id).not.toBe(user.id);
});

test('a callback that is requested twice, or by a crawler first, signs in once', async ({ apps, upstreams }) => {
  upstreams.person = { id: 1, name: 'Mei' };
  const phone = apps.device();
  const callback = await callbackFor(phone, 'wechat-in-app');
  const crawler = apps.device();
  await follow(crawler, callback);
  expect([await crawler.isSignedIn(), upstreams.exchanges]).toEqual([false, 0]);

  const attempts = [phone.copy(), phone.copy()];
  const landings = [
    ...(await Promise.all(attempts.map((attempt) => follow(attempt, callback)))),
    await follow(phone, callback),
  ];
  expect(landings.map(({ pathname }) => pathname)).toEqual(['/link', '/link', '/link']);
  expect([upstreams.exchanges, (await phone.devices()).length]).toEqual([1, 1]);
});

test('a refusal, a forged state, a bad code, a virtual account and a provider that is down each sign nobody in', async ({
  apps,
  upstreams,
  open,
}) => {
  for (const provider of ['wechat', 'qq', 'github']) {
    upstreams.person = undefined;
    expect(await signInBy(apps, provider)).toMatchObject({ error: 'refused', user: undefined });
    upstreams.person = { id: 1, name: 'Mei' };
    for (const tampered of ['state', 'code']) {
      const device = apps.device();
      const callback = await callbackFor(device, provider);
      callback.searchParams.set(tampered, 'forged');
      expect((await follow(device, callback)).search).toBe('?return_to=%2Flink&error=failed');
      expect(await device.isSignedIn()).toBe(false);
    }
  }
  upstreams.person = { id: 1, name: 'Virtual', is_snapshotuser: 1 };
  expect(await signInBy(apps, 'wechat-in-app')).toMatchObject({ error: 'failed', user: undefined });

  const phone = await open(PHONE);
  await phone.goto(`${apps.url}/signin`);
  await phone.getByRole('link', { name: 'Continue with Google' }).click();
  await expect(phone.getByText('That provider could not sign you in')).toBeVisible();
  expect(apps.output).toContain('WeChat answered with error 40029');
  expect(apps.output).not.toContain(UPSTREAM_SECRET);
});

test('two tabs each begin a sign-in, and both complete', async ({ apps, upstreams, open }) => {
  upstreams.person = { id: 1, name: 'Mei' };
  const page = await open(PHONE);
  const begin = async (provider, returnTo) => {
    const url = `${apps.url}/api/auth/signin/${provider}?return_to=${returnTo}`;
    return { returnTo, authorization: (await page.request.get(url, { maxRedirects: 0 })).headers().location };
  };
  for (const { returnTo, authorization } of [await begin('wechat', '/link'), await begin('github', '/account')]) {
    await page.goto(authorization);
    expect(new URL(page.url()).pathname).toBe(returnTo);
  }
});

test("an app's prompt=login reaches the provider, and the app learns when the user logged in there", async ({
  apps,
  site,
  open,
}) => {
  const page = await open(PHONE);
  const logIn = async (more) => {
    const { verifier, url } = await apps.shop.begin();
    await page.goto(url + more);
    const returnTo = new URL(page.url()).searchParams.get('return_to');
    await page.goto(`${apps.url}/signin?${new URLSearchParams({ return_to: returnTo, prompt: 'login' })}`);
    await page.getByRole('link', { name: 'Continue with Staff' }).click();
    await page.waitForURL(`${site.url}/callback?*`);
    return (await apps.shop.finish(new URL(page.url()), verifier)).claims();
  };
  const now = Math.floor(Date.now() / 1000);
  apps.staff.loginTime = now - 3600;
  expect((await logIn('&max_age=7200')).auth_time).toBe(now - 3600);
  apps.staff.loginTime = undefined;
  expect((await logIn('&prompt=login')).auth_time).toBeGreaterThanOrEqual(now);
  expect(apps.staff.logins).toBe(2);
});

test('QQ works in its older formats too', async ({ apps, upstreams }) => {
  upstreams.person = { id: 1, name: 'Mei' };
  const { user } = await signInBy(apps, 'qq');
  upstreams.person.oldFormats = true;
  expect((await signInBy(apps, 'qq')).user).toEqual({ ...user, nick: 'Mei' });
});

test('with SIGNUP=closed a provider makes no account', async ({ launchProviders, upstreams }) => {
  upstreams.person = { id: 1, name: 'Mei' };
  expect(await signInBy(await launchProviders({ SIGNUP: 'closed' }), 'qq')).toMatchObject({
    error: 'closed',
    user: undefined,
  });
});

test("a team's own app approves for its own user, and the site learns that issuer and subject", async ({
  launchProviders,
}) => {
  const apps = await launchProviders({ SIGNUP: 'closed' });
  const environment = { ...apps.environment, APP_JWT_SECRET };
  const [{ scannerToken }, { handleCode }] = [
    await importRecipe('token.mjs', environment),
    await importRecipe('scanner.mjs', environment),
  ];
  const accounts = new Set();
  for (const name of ['Mei', 'Mei, renamed']) {
    const desktop = apps.device({ 'x-forwarded-for': '203.0.113.5' });
    const code = await desktop.newCode();
    const token = await scannerToken({ id: 'customer-42', name, picture: 'https://app.example/42.png' });
    const ask = async () => ({ number: (await desktop.status(code)).body.number });
    await handleCode(code.qr_url, { token: () => token, ask });
    await desktop.claim(code);
    const claims = (await apps.logIn(desktop)).claims();
    expect(claims).toMatchObject({
      name,
      picture: 'https://app.example/42.png',
      identities: [{ issuer: 'https://app.example', subject: 'customer-42' }],
    });
    accounts.add(claims.sub);
  }
  expect(accounts.size).toBe(1);
});

test('a forged, expired or misdirected JWT is refused with its reason', async ({ launch, owned }) => {
  const [trusted, other] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
  const jwks = { keys: [await exportJWK(trusted.publicKey)] };
  const keyServer = owned(await startSite(() => Response.json(jwks)));
  const issuers = [
    { issuer: 'app', jwks_uri: keyServer.directUrl },
    { issuer: 'away', jwks_uri: 'http://127.0.0.1:1/' },
  ];
  const server = await launch({ config: { issuers } });
  const now = Math.floor(Date.now() / 1000);
  const good = { iss: 'app', aud: server.url, sub: '42', exp: now + 300 };
  const sign = (claims, key = trusted.privateKey, alg = 'ES256') =>
    new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg }).sign(key);
  const code = await server.device().newCode();
  const scanWith = async (token) => server.device(bearer(await token)).scan(code);

  for (const [token, reason] of [
    [sign({}, other.privateKey), 'signature'],
    [sign({}, Buffer.from(JSON.stringify(jwks.keys[0])), 'HS256'), 'alg'],
    [new UnsecuredJWT(good).encode(), 'alg'],
    [sign({ exp: now - 61 }), 'expired'],
    [sign({ exp: undefined }), '"exp"'],
    [sign({ exp: now + 86_400 }), '"exp" is over'],
    [sign({ aud: 'https://other.example' }), '"aud"'],
    [sign({ iss: 'https://other.example' }), '"iss"'],
    [sign({ sub: undefined }), '"sub"'],
    ['a.b.c', 'refused'],
  ]) {
    expect((await scanWith(token)).body).toMatchObject({
      code: 'unauthenticated',
      detail: expect.stringContaining(reason),
    });
  }
  expect(outcome(await scanWith(sign({ iss: 'away' })))).toBe('503 unavailable');
  const racing = await Promise.all(Array.from({ length: 5 }, () => scanWith(sign({}))));
  expect(racing.map(outcome)).toEqual(Array(5).fill('200'));
});

test('a mini-program exchanges its code for a token, and approves as the same person', async ({ apps, upstreams }) => {
  upstreams.person = { id: 1, name: 'Mei', unionid: 'union-1' };
  const browser = await signInBy(apps, 'wechat');
  const loginCode = upstreams.newCode('wx-mini');
  const answers = [];
  globalThis.wx = {
    login: async () => ({ code: loginCode }),
    request: ({ url, data, success }) =>
      apps
        .device()
        .post(url, data)
        .then(({ body }) => answers.push(body) && success({ data: body })),
  };
  const token = await (await importRecipe('mini-program.js')).logIn(apps.url);
  expect((await apps.device().logInBy(apps.device(bearer(token)))).user.id).toBe(browser.user.id);
  expect(JSON.stringify(answers)).not.toContain('session key');

  await browser.delete('/api/sessions');
  const scanWith = async (token) => outcome(await apps.device(bearer(token)).scan(await apps.device().newCode()));
  const later = await apps.device().ok('POST', '/api/auth/token/wechat-mini', { code: upstreams.newCode('wx-mini') });
  expect([await scanWith(token), await scanWith(later.access_token)]).toEqual(['401 unauthenticated', '200']);

  const asCookie = apps.device();
  asCookie.cookies.set('scanpass_session', token);
  expect(await asCookie.isSignedIn()).toBe(false);
  const exchange = (code) => apps.device().post('/api/auth/token/wechat-mini', { code });
  expect(outcome(await exchange(loginCode))).toBe('401 wrong_credentials');
  for (const [errcode, expected, cause] of [
    [40226, '403 forbidden', 'high-risk'],
    [45011, '429 rate_limited', 'limiting'],
    [40125, '503 unavailable', 'client_secret'],
    [-1, '503 unavailable', 'not answering'],
  ]) {
    upstreams.person = { errcode };
    const answer = await exchange(upstreams.newCode('wx-mini'));
    expect([outcome(answer), answer.body.detail]).toEqual([expected, expect.stringContaining(cause)]);
  }
});
