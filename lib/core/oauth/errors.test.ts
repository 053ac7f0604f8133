import { expect, test } from 'vitest';
import { RATE_LIMITS } from '@/lib/platform/ephemeral-store/rate-limits';
import { bearer } from '@/lib/tooling/testing/device';
import { DEVICE_GRANT, OAuthApp, startWithApps, TV_APP } from '@/lib/tooling/testing/oauth';

const JAVA = { accept: 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2' };

test('every refusal is JSON with an error, whatever is accepted, and any origin can read it', async () => {
  const { device, services, tvApp } = await startWithApps();
  const { device_code } = await tvApp.newDeviceCode();
  const origin = 'https://shop.example';
  const ask = async (endpoint, fields, headers = { origin }) => {
    const {
      status,
      body,
      headers: got,
    } = await new OAuthApp(device(), TV_APP).send(endpoint, fields, { ...JAVA, ...headers });
    expect(got.get('access-control-allow-origin')).toBe(headers.origin ?? '*');
    return `${status} ${body.error}${got.has('retry-after') ? ', later' : ''}`;
  };
  const poll = { client_id: 'tv', grant_type: DEVICE_GRANT, device_code };
  expect(await ask('token', poll, {})).toBe('400 authorization_pending');
  expect(await ask('token', { ...poll, unknown: '1' }, {})).toBe('400 authorization_pending');
  expect(await ask('token', poll)).toBe('400 invalid_request');
  for (const endpoint of ['token', 'device', 'revoke', 'introspect'])
    expect(await ask(endpoint, { client_id: 'nobody' })).toBe('401 invalid_client');
  expect(await ask('userinfo', { access_token: 'unknown' })).toBe('401 invalid_token');
  expect(await ask('jwks', {})).toBe('404 invalid_request');
  for (const endpoint of ['token', 'device', 'revoke', 'introspect'])
    expect((await device().get(`/oauth/${endpoint}`)).body.error).toBe('invalid_request');
  expect(await ask('nothing', {})).toBe('404 invalid_request');
  expect(await ask('token', { code: 'x'.repeat(20_000) })).toBe('413 invalid_request');
  await services.limits.charge('codesByAddress', '127.0.0.1', RATE_LIMITS.codesByAddress.points - 1);
  expect(await ask('device', { client_id: 'tv' }, { origin: 'null' })).toBe('429 slow_down, later');
});

test('a packaged app can use the device grant and its stream, unless networks matter to its app', async () => {
  const lobby = { ...TV_APP, client_id: 'lobby', networks: ['127.0.0.0/8'] };
  const { device } = await startWithApps({ config: { apps: [TV_APP, lobby] } });
  const tv = device('127.0.0.1', { origin: 'null' });
  const app = new OAuthApp(tv, TV_APP);
  const code = await app.newDeviceCode();
  const stream = await tv.fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret) });
  expect([stream.status, stream.headers.get('access-control-allow-origin')]).toEqual([200, 'null']);
  await stream.body.cancel();
  const phone = await device().signUp();
  expect((await phone.scan(code)).body.screen).toMatchObject({ same_network: false, familiar: false });
  await phone.approve(code);
  const tokens = (await app.refresh((await app.poll(code)).body)).body;
  expect((await tv.post('/api/reverse', {}, bearer(tokens.access_token))).status).toBe(201);

  expect((await new OAuthApp(tv, lobby).newDeviceCode()).error).toBe('invalid_request');
  const browser = await device().signUp();
  for (const path of ['/api/qr', '/api/reverse'])
    expect((await browser.post(path, {}, { origin: 'null' })).status).toBe(403);
});

test('an empty parameter, or a scope that means nothing here, counts as absent', async () => {
  const { device, tvApp, wiki } = await startWithApps();
  const browser = await device().signUp();
  for (const scope of ['read', '', 'read offline_access']) {
    const code = (await tvApp.post('device', { scope })).body;
    await browser.approve(code);
    expect((await tvApp.userinfo((await tvApp.poll(code)).body)).body.sub, scope).toBe(browser.user.id);
  }
  const { id_token, ...tokens } = await wiki.logIn(browser, { state: '', prompt: '', max_age: '', nonce: '' });
  expect((await wiki.refresh(tokens, { scope: '' })).body.scope).toBe('openid profile');
  const { status } = await browser.get(
    `/oauth/logout?id_token_hint=${id_token}&post_logout_redirect_uri=&state=&client_id=`,
  );
  expect([status, await browser.isSignedIn()]).toEqual([303, false]);
});
