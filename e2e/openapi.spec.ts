import { validate } from '@readme/openapi-parser';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Authenticator } from '../lib/tooling/testing/authenticator';
import { bearer, newUsername, PASSWORD } from '../lib/tooling/testing/device';
import { startSmtp } from '../lib/tooling/testing/smtp';
import { scanpassCommand } from './support/command';
import { expect, test } from './support/fixtures';
import { launchOnLocalhost } from './support/passkeys';
import { startUpstreams, UPSTREAM_SECRET } from './support/upstreams';

const callsIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );

/** The published objects are open. Closing them here catches a field that is sent but not described. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_key, value) =>
    value?.properties ? { ...value, additionalProperties: false } : value,
  );

test('the document is valid OpenAPI', async ({ scanpass }) => {
  expect(await validate(await scanpass.device().ok('GET', '/api/openapi.json'))).toMatchObject({ valid: true });
});

test('real requests and answers of every operation match it', async ({ launch, owned }) => {
  const upstreams = Object.assign(owned(await startUpstreams()), { person: { id: 1 } });
  const providers = ['qq', 'wechat-mini'].map((type) => ({
    type,
    client_id: 'id',
    client_secret: UPSTREAM_SECRET,
    server: upstreams.directUrl,
  }));
  const config = {
    providers,
    apps: [
      {
        client_id: 'shop',
        client_secret: 'secret',
        origins: ['https://shop.example'],
        gate: ['https://wiki.example'],
        allow: ['everyone'],
      },
    ],
  };
  const smtp = owned(await startSmtp());
  const server = await launchOnLocalhost(launch, {
    config,
    SMTP_URL: smtp.url,
    METRICS_TOKEN: 'token',
    NUMBER_MATCH: 'always',
  });
  const document = await server.device().ok('GET', '/api/openapi.json');
  const ajv = new Ajv2020({ allowUnionTypes: true });
  const seen = new Set();
  const expectMatch = (schema, value, what) =>
    expect(ajv.validate(closed(schema), value) || ajv.errorsText(), what).toBe(true);

  const send = async (device, call, status, { body, path: values = {}, secret } = {}) => {
    const [method, path] = call.split(' ');
    const operation = document.paths[path][method.toLowerCase()];
    const answer = await device.call(
      method,
      path.replace(/\{(\w+)\}/g, (_all, name) => values[name]),
      body,
      secret && bearer(secret),
    );
    expect(answer.status, call).toBe(status);
    if (body && status < 400)
      expectMatch(operation.requestBody.content['application/json'].schema, body, `the body of ${call}`);
    const { content = {} } = status < 400 ? operation.responses[status] : document.components.responses.Problem;
    const [mediaType = '', { schema } = {}] = Object.entries(content)[0] ?? [];
    expect(answer.headers.get('content-type') ?? '').toContain(mediaType.replace('*', ''));
    if (schema) expectMatch(schema, answer.body, `the answer of ${call}`);
    if (status < 400) seen.add(call);
    return answer.body;
  };

  const [phone, tv, guest] = [server.device(), server.device(), server.device()];
  const credentials = { username: newUsername(), password: PASSWORD };
  await send(phone, 'POST /api/accounts', 400, { body: {} });
  const { user } = await send(phone, 'POST /api/accounts', 201, { body: { ...credentials, nick: 'Mei' } });
  await send(phone, 'POST /api/session', 200, { body: credentials });
  await send(phone, 'GET /api/avatars/{name}', 200, { path: { name: user.avatar_url.split('/').pop() } });
  await send(phone, 'PATCH /api/account', 200, { body: { nick: '梅', avatar: 'generated' } });

  for (const verb of ['cancel', 'confirm']) {
    const code = await send(tv, 'POST /api/qr', 201, {
      body: { client_id: 'shop', callback: '/account', image: true },
    });
    const [asPhone, asScreen] = [{ path: code }, { path: code, secret: code.secret }];
    await send(phone, 'POST /api/qr/lookup', 200, { body: { user_code: code.user_code } });
    await send(phone, 'POST /api/qr/{key}/scan', 200, asPhone);
    const { number } = await send(tv, 'GET /api/qr/{key}', 200, asScreen);
    await send(phone, `POST /api/qr/{key}/${verb}`, 200, {
      ...asPhone,
      body: verb === 'confirm' ? { number } : undefined,
    });
    await send(tv, 'POST /api/qr/{key}/claim', verb === 'confirm' ? 200 : 409, {
      ...asScreen,
      body: { authorization: {} },
    });
    await send(tv, 'GET /api/qr/{key}/events', 200, asScreen);
    if (verb === 'cancel') await send(phone, 'POST /api/qr/{key}/revoke', 200, asPhone);
  }

  for (const verb of ['cancel', 'approve']) {
    const code = await send(tv, 'POST /api/reverse', 201, {
      body: { scene: 'account', params: { a: 1 }, confirm: true, image: true },
    });
    const asScreen = { path: code, secret: code.secret };
    await send(guest, 'POST /api/reverse/{auth_code}/redeem', 202, { path: code });
    await send(tv, 'GET /api/reverse/{auth_code}', 200, asScreen);
    await send(tv, `POST /api/reverse/{auth_code}/${verb}`, 200, asScreen);
    await send(guest, 'POST /api/reverse/{auth_code}/redeem', verb === 'approve' ? 200 : 410, { path: code });
    await send(tv, 'GET /api/reverse/{auth_code}/events', 200, asScreen);
    await send(tv, 'POST /api/reverse/{auth_code}/revoke', verb === 'approve' ? 200 : 409, asScreen);
  }

  for (const call of [
    'GET /api/session',
    'POST /api/session/refresh',
    'GET /api/account/activity',
    'GET /healthz',
    'GET /readyz',
  ])
    await send(phone, call, 200);
  await send(server.device({ 'x-original-url': 'https://wiki.example/' }), 'GET /api/gate/nginx', 401);
  const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'wiki.example', accept: 'text/html' };
  await send(server.device(forwarded), 'GET /api/gate/forwarded', 302);
  await send(guest, 'GET /metrics', 200, { secret: 'token' });
  await send(phone, 'POST /api/widget/code', 200, { body: { client_id: 'shop' } });
  await send(guest, 'GET /api/auth/signin/{provider}', 303, { path: { provider: 'qq' } });
  await send(guest, 'GET /api/auth/callback/{provider}', 303, { path: { provider: 'qq' } });
  await send(guest, 'POST /api/auth/token/{provider}', 200, {
    path: { provider: 'wechat-mini' },
    body: { code: upstreams.newCode('id') },
  });
  const { sessions } = await send(phone, 'GET /api/sessions', 200);
  await send(phone, 'DELETE /api/sessions/{id}', 204, { path: sessions[0] });
  await send(phone, 'DELETE /api/sessions', 204);

  const invitation = (await scanpassCommand(server, ['invite', '--groups', 'staff'])).stdout.trim().split('=').pop();
  await send(phone, 'POST /api/account/invitation', 200, { body: { invitation } });
  await send(phone, 'POST /api/session/check', 204, { body: { password: PASSWORD } });
  await send(phone, 'PUT /api/account/email', 202, { body: { email: 'mei@example.com' } });
  await send(phone, 'GET /api/account', 200);
  await send(phone, 'POST /api/account/email/confirm', 200, { body: { token: (await smtp.next()).token } });
  await send(phone, 'POST /api/recovery', 202, { body: { name: 'mei@example.com' } });
  await send(phone, 'POST /api/recovery/redeem', 200, {
    body: { token: (await smtp.next()).token, password: PASSWORD },
  });
  await send(phone, 'DELETE /api/account/email', 204);

  const key = new Authenticator(server.origin);
  await send(guest, 'POST /api/accounts/options', 200, { body: { username: 'someone' } });
  const recovery = (await scanpassCommand(server, ['user', 'recover', credentials.username])).stdout;
  await send(guest, 'POST /api/recovery/options', 200, { body: { token: recovery.trim().split('/').pop() } });
  await send(phone, 'GET /api/session/check', 204);
  const passkey = key.make(await send(phone, 'POST /api/passkeys/options', 200));
  await send(phone, 'POST /api/passkeys', 201, { body: { passkey, name: 'Phone' } });
  const proof = key.prove(await send(phone, 'POST /api/session/options', 200, { body: { check: true } }));
  await send(phone, 'POST /api/session/check', 204, { body: { passkey: proof } });
  await send(phone, 'GET /api/passkeys', 200);
  await send(phone, 'PATCH /api/passkeys/{id}', 200, { path: key, body: { name: 'Key' } });
  await send(phone, 'DELETE /api/account/password', 204);
  await send(phone, 'POST /api/account/password', 204, { body: { new_password: PASSWORD } });
  await send(phone, 'DELETE /api/passkeys/{id}', 204, { path: key });
  const qq = { path: { provider: 'qq' } };
  const { url } = await send(phone, 'POST /api/account/providers/{provider}', 200, qq);
  const { pathname, search } = new URL((await guest.get(url)).headers.get('location'));
  await phone.get(pathname + search);
  await send(phone, 'GET /api/account/providers', 200);
  await send(phone, 'DELETE /api/account/providers/{provider}', 204, qq);
  await send(phone, 'POST /api/account/password', 204, {
    body: { current_password: PASSWORD, new_password: PASSWORD },
  });
  await send(phone, 'DELETE /api/account', 204, { body: { password: PASSWORD } });
  await send(phone, 'DELETE /api/session', 204);
  // A passed check has no body, and the gate's own tests hold its headers.
  expect(callsIn(document).filter((call) => !seen.has(call))).toEqual(['GET /api/gate/nginx']);
});
