import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { en } from '../../lib/shared/i18n/en';
import { bearer, newUsername, outcome, PASSWORD } from '../../lib/tooling/testing/device';
import { expect, test } from '../support/fixtures';
import { ROOT } from '../support/scanpass';

test('a bad body gets a problem that names the cause', async ({ scanpass }) => {
  const device = scanpass.device();
  for (const [body, detail] of [
    ['{"password": "hunter2', 'The body is not valid JSON in UTF-8.'],
    [new Uint8Array([0x22, 0xff, 0x22]), 'The body is not valid JSON in UTF-8.'],
    ['[]', 'The body must be a JSON object.'],
    ['{"return_to": 5}', 'return_to must be text.'],
  ]) {
    const response = await device.fetch('/api/qr', { method: 'POST', body });
    expect(response.headers.get('content-type')).toBe('application/problem+json');
    expect(await response.json()).toMatchObject({ status: 400, code: 'invalid_request', detail });
  }
  for (const field of ['return_to', 'callback']) {
    expect((await device.post('/api/qr', { [field]: '//other.example' })).body).toMatchObject({
      code: 'invalid_callback',
      field,
    });
  }
});

test('a body over 16 KiB is refused on every route, whether or not it declares its length', async ({ scanpass }) => {
  const device = await scanpass.device().signUp();
  const code = await device.newCode();
  const padded = (length) => '{}'.padEnd(length);
  expect((await device.fetch('/api/qr', { method: 'POST', body: padded(16_384) })).status).toBe(201);
  const chunked = new Blob([padded(16_385)]).stream();
  expect((await device.fetch('/api/qr', { method: 'POST', body: chunked, duplex: 'half' })).status).toBe(413);
  for (const path of [
    '/api/qr',
    '/api/session',
    '/api/accounts',
    `/api/qr/${code.key}/scan`,
    `/api/qr/${code.key}/confirm`,
  ]) {
    const response = await device.fetch(path, { method: 'POST', body: padded(16_385) });
    expect([path, response.status, (await response.json()).code]).toEqual([path, 413, 'too_large']);
  }
});

test('an unknown path is a page with 404, an unknown method is 405, and OPTIONS lists the methods', async ({
  scanpass,
}) => {
  const device = scanpass.device();
  for (const path of ['/api', '/api/nothing', '/api/qr/a/b', '/oauth/a/b', '/gate/a', '/.well-known/a', '/embed/a']) {
    const { status, body } = await device.get(path);
    expect([path, status, body]).toEqual([path, 404, expect.stringContaining(en.common.notFoundTitle)]);
  }
  for (const [method, path, ...expected] of [
    ['PUT', '/api/session', 405, null],
    ['HEAD', '/api/accounts', 405, null],
    ['POST', '/embed', 405, null],
    ['OPTIONS', '/api/session', 204, 'DELETE, GET, HEAD, OPTIONS, POST'],
    ['OPTIONS', '/api/sessions/any', 204, 'DELETE, OPTIONS, PATCH'],
    ['HEAD', '/.well-known/openid-configuration', 200, null],
  ]) {
    const { status, headers } = await device.fetch(path, { method });
    expect([status, headers.get('allow')], `${method} ${path}`).toEqual(expected);
  }
});

test('a request from another origin can neither use nor set the cookie', async ({ scanpass }) => {
  const phone = await scanpass.device().signUp();
  const code = await phone.newCode();
  const credentials = { username: phone.username, password: PASSWORD };
  for (const origin of ['https://other.example', 'null', 'http://127.0.0.1:1']) {
    const foreign = Object.assign(scanpass.device({ origin, 'x-forwarded-host': 'other.example' }), {
      cookies: phone.cookies,
    });
    const answers = [
      await foreign.post('/api/accounts', { ...credentials, username: newUsername() }),
      await foreign.post('/api/session', credentials),
      await foreign.post('/api/session/refresh'),
      await foreign.delete('/api/session'),
      await foreign.delete('/api/sessions'),
      await foreign.scan(code),
      await foreign.confirm(code),
      await foreign.claim(code),
    ];
    expect(answers.map(outcome)).toEqual(Array(8).fill('403 forbidden'));
  }
  expect(outcome(await phone.post(`/api/qr/${code.key}/scan`, {}, { origin: scanpass.url }))).toBe('200');
});

test('pages cannot be framed, run only their own scripts, and are never cached or referred from', async ({
  scanpass,
}) => {
  const phone = await scanpass.device().signUp();
  const code = await phone.newCode();
  for (const path of ['/login', '/signup', '/account', '/link', code.qr_url, '/confirm/a.b', '/nowhere']) {
    const { headers } = await phone.get(path);
    expect(headers.get('content-security-policy')).toMatch(/script-src 'self' 'nonce-[^' ]+';.*frame-ancestors 'none'/);
    expect(headers.get('x-frame-options')).toBe('DENY');
    // Its form needs an Origin, and the path is still never sent.
    expect(headers.get('referrer-policy')).toBe(path === code.qr_url ? 'origin' : 'no-referrer');
    expect(headers.get('cache-control')).toContain('no-store');
  }
  const { headers } = await phone.get(`/api/qr/${code.key}`, bearer(code.secret));
  expect([headers.get('cache-control'), headers.get('x-content-type-options')]).toEqual([
    'no-store, no-transform',
    'nosniff',
  ]);
});

test('without TRUST_PROXY the IP address is that of the socket, and limits hold', async ({ launch }) => {
  // The counters of a shared Redis are shared too, but these are of a new account.
  const server = await launch();
  const phone = await server.device({ 'x-forwarded-for': '203.0.113.5' }).signUp();
  expect((await phone.devices())[0].address).toBe('127.0.0.1');
  const guess = () => phone.post('/api/qr/lookup', { user_code: 'BBBBBBBB' });
  for (let count = 0; count < 10; count++) expect(outcome(await guess())).toBe('410 expired');
  const refused = await guess();
  expect(outcome(refused)).toBe('429 rate_limited');
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
});

test('odd text in any path, header or field is refused, and never a server error', async ({ scanpass }) => {
  const device = await scanpass.device().signUp();
  const { paths } = await device.ok('GET', '/api/openapi.json');
  const pages = [
    '/confirm/{key}',
    '/reverse/{code}',
    '/scene/{name}',
    '/tv?scene={name}',
    '/embed?client_id={id}',
    '/oauth/{endpoint}',
    '/oauth/authorize/{id}',
    '/oauth/logout?id_token_hint={token}',
  ];
  const calls = [
    ...Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { requestBody }]) => [method, path, requestBody]),
    ),
    ...pages.map((path) => ['get', path]),
  ];
  for (const odd of ['a\0b', '\ud800', "'; drop table users; --", '__proto__', '梅'.repeat(600)]) {
    for (const [method, path, requestBody] of calls.filter(
      ([method, path]) => `${method} ${path}` !== 'delete /api/session',
    )) {
      const fields = Object.keys(requestBody?.content['application/json'].schema.properties ?? {});
      const inUrl = encodeURIComponent(odd.toWellFormed());
      const bodies =
        fields.length > 0
          ? [Object.fromEntries(fields.map((name) => [name, odd])), ...fields.map((name) => ({ [name]: odd }))]
          : [undefined];
      for (const body of bodies) {
        const { status } = await device.call(method.toUpperCase(), path.replace(/\{\w+\}/g, inUrl), body, {
          'user-agent': inUrl.slice(0, 300),
        });
        expect(status, `${method} ${path} ${JSON.stringify(body ?? odd).slice(0, 80)}`).toBeLessThan(500);
      }
    }
  }
});

test("Next's preview key, which ships in the package, gets nobody past the middleware", async ({ scanpass }) => {
  const { preview } = JSON.parse(readFileSync(join(ROOT, '.next/prerender-manifest.json'), 'utf8'));
  const { headers } = await scanpass.device().get('/signin', { 'x-prerender-revalidate': preview.previewModeId });
  expect(headers.get('x-frame-options')).toBe('DENY');
});

test('a visitor cannot tell a page what the middleware found', async ({ scanpass }) => {
  const forged = { 'x-scanpass-code': btoa(JSON.stringify({ state: 'waiting' })) };
  const { status, body } = await scanpass.device().get('/confirm/unknown', forged);
  expect([status, /<h1[^>]*>([^<]*)/.exec(body)[1]]).toEqual([200, 'This code has expired']);
});
