import fc from 'fast-check';
import { expect, test } from 'vitest';
import { afterLogout, isRegistered } from '@/lib/core/oauth/tokens/redirect-uris';
import { configSchema } from '@/lib/platform/settings/config-schema';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { SHOP, startWithApps } from '@/lib/tooling/testing/oauth';
import { loadProvider } from './load-provider';

const basic = (text) => ({ authorization: `Basic ${btoa(text)}` });

test.for([
  ['http://127.0.0.1/callback', 'http://127.0.0.1:51004/callback', true],
  ['http://127.0.0.1:8000/callback', 'http://127.0.0.1:51004/callback', true],
  ['http://[::1]/callback', 'http://[::1]:51004/callback', true],
  ['http://localhost', 'http://localhost:51004', true],
  ['http://127.0.0.1/callback', 'http://127.0.0.1:51004/other', false],
  ['http://127.0.0.1/callback', 'http://localhost:51004/callback', false],
  ['http://127.0.0.1/callback', 'http://127.0.0.1:99999/callback', false],
  ['http://127.0.0.1@a.example/', 'http://127.0.0.1:1@a.example/', false],
  ['https://127.0.0.1/callback', 'https://127.0.0.1:51004/callback', false],
  ['http://nas.test/callback', 'http://nas.test:4000/callback', false],
  ['https://shop.example/callback', 'https://shop.example/callback/', false],
  ['https://shop.example/callback', 'https://shop.example/callback?next=1', false],
])('with %s registered, %s is allowed: %s', ([registered, asked, allowed]) => {
  expect(isRegistered([registered], asked)).toBe(allowed);
});

test('one app may be a site, a native app and a command line at once, also for its logout', async () => {
  const uris = ['com.example.shop:/callback', 'http://nas.test:4000/callback', 'http://127.0.0.1/callback'];
  const declaration = { ...SHOP, redirect_uris: uris, post_logout_redirect_uris: [...uris, 'shop://bye'] };
  const { app, device } = await startWithApps({ config: { apps: [declaration] } });

  for (const uri of [...uris, 'http://127.0.0.1:51004/callback']) {
    const browser = await device().signUp();
    const { id_token, claims } = await app(declaration).logIn(browser, { redirect_uri: uri });
    expect(claims.sub).toBe(browser.user.id);
    const query = new URLSearchParams({ id_token_hint: id_token, post_logout_redirect_uri: uri, state: 's' });
    expect((await browser.get(`/oauth/logout?${query}`)).headers.get('location')).toBe(`${uri}?state=s`);
  }
});

test('every app that start-up accepts is valid to oidc-provider', async () => {
  const uri = fc.oneof(
    fc.webUrl({ withQueryParameters: true }),
    fc.constantFrom('com.example.a:/b', 'a.b://c', 'https://localhost/a', 'http://[::1]:1', 'http://例子.test/回 调'),
  );
  const declaration = fc.record(
    {
      name: fc.string({ unit: 'grapheme' }),
      client_secret: fc.oneof(fc.string(), fc.string({ unit: 'binary' })),
      redirect_uris: fc.array(uri, { maxLength: 3 }),
      origins: fc.subarray(['https://a.example', 'http://localhost:1', 'https://127.0.0.1']),
      device_grant: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const apps = fc
    .sample(declaration, { seed: 8252, numRuns: 400 })
    .map((app, index) => ({ ...app, client_id: `app-${index}` }))
    .filter((app) => configSchema.safeParse({ apps: [app] }).success && !JSON.stringify(app).includes('${'));
  const provider = await loadProvider((await startInProcess({ config: { apps } })).services);

  expect(apps.length).toBeGreaterThan(100);
  for (const { client_id } of apps) expect((await provider.Client.find(client_id)).clientId).toBe(client_id);
});

test('a secret that OAuth cannot carry stops start-up, which names the place and not the secret', async () => {
  const starting = startInProcess({ config: { apps: [{ ...SHOP, client_secret: 'pässword' }] } });
  await expect(starting).rejects.toThrow(/apps\.0\.client_secret may only have printable ASCII[^ä]*$/);
});

test('Basic works with the secret encoded or not, and with none for a public app', async () => {
  const { shop, tvApp } = await startWithApps();
  const statusWith = async (text) => (await shop.send('introspect', { token: 'any' }, basic(text))).status;

  expect(await statusWith(`shop:${SHOP.client_secret}`)).toBe(200);
  expect(await statusWith(`shop:${encodeURIComponent(SHOP.client_secret)}`)).toBe(200);
  expect(await statusWith(`shop:${SHOP.client_secret}x`)).toBe(401);
  expect(await statusWith('shop:')).toBe(400);
  expect((await tvApp.send('device', {}, basic('tv:'))).body).toHaveProperty('device_code');
});

test('no scope means the default, and one with nothing that we know is invalid_scope', async () => {
  const { shop, device } = await startWithApps();
  const browser = await device().signUp({ nick: 'Mei' });
  for (const scope of [undefined, '']) {
    expect(await shop.logIn(browser, { scope, nonce: 'n' })).toMatchObject({
      scope: 'openid profile',
      claims: { name: 'Mei', nonce: 'n' },
    });
  }
  for (const scope of ['read:user', 'offline_access']) {
    expect((await shop.begin(browser, { scope })).searchParams.get('error')).toBe('invalid_scope');
  }
});

test('a refresh accepts whatever its login accepted, and no more', async () => {
  const { shop, tvApp, device } = await startWithApps();
  const browser = await device().signUp();
  const scope = 'openid email profile offline_access custom';
  for (const prompt of [undefined, 'consent']) {
    const first = await shop.refresh(await shop.logIn(browser, { scope, prompt }), { scope });
    expect([first.status, (await shop.refresh(first.body, { scope })).status]).toEqual([200, 200]);
  }
  const code = (await tvApp.post('device', { scope })).body;
  await browser.approve(code);
  expect((await tvApp.refresh((await tvApp.poll(code)).body, { scope })).status).toBe(200);

  const narrow = await shop.logIn(browser, { scope: 'openid' });
  expect((await shop.refresh(narrow, { scope: 'openid profile' })).body.error).toBe('invalid_scope');
});

test('the metadata is also at the URL of RFC 8414', async () => {
  const client = (await startWithApps()).device();
  const metadata = await client.ok('GET', '/.well-known/oauth-authorization-server');
  expect(metadata).toMatchObject({ issuer: client.baseUrl, token_endpoint: `${client.baseUrl}/oauth/token` });
});

test('a logout that names no app is offered, and returns only to a URI that some app has registered', async () => {
  const back = 'https://notes.example/bye';
  const apps = [{ client_id: 'notes', redirect_uris: [back], post_logout_redirect_uris: [back] }];
  const { services, device } = await startWithApps({ config: { apps } });
  const browser = await device().signUp();
  for (const [post_logout_redirect_uri, destination, more] of [
    [back, back],
    [back, back, { client_id: '' }],
    ['https://other.example/', '/login'],
  ]) {
    const query = new URLSearchParams({ post_logout_redirect_uri, ...more });
    expect((await browser.get(`/oauth/logout?${query}`)).headers.get('location')).toBe(`/signout?${query}`);
    expect(afterLogout(services.settings, query)).toBe(destination);
  }
  expect(await browser.isSignedIn()).toBe(true);
});
