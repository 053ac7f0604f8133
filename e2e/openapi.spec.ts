import { validate } from '@readme/openapi-parser';
import { ACTION_NAMES } from '../lib/shared/i18n/console/audit';
import { Authenticator } from '../lib/tooling/testing/authenticator';
import { bearer, newUsername, PASSWORD } from '../lib/tooling/testing/device';
import { dataUrl, png } from '../lib/tooling/testing/pictures';
import { startReceiver } from '../lib/tooling/testing/receiver';
import { startSmtp } from '../lib/tooling/testing/smtp';
import { scanpassCommand } from './support/command';
import { expect, test } from './support/fixtures';
import { validatedAgainstOpenApi } from './support/openapi';
import { launchOnLocalhost } from './support/passkeys';
import { startUpstreams, UPSTREAM_SECRET } from './support/upstreams';

const isOperators = (call) => /\/api\/(admin|brand)\//.test(call);

test('the document is valid OpenAPI', async ({ scanpass }) => {
  expect(await validate(await scanpass.device().ok('GET', '/api/openapi.json'))).toMatchObject({ valid: true });
});

test("real requests and answers of the users' operations match it", async ({ launch, owned }) => {
  const upstreams = Object.assign(owned(await startUpstreams()), { person: { id: 1 } });
  const providers = ['qq', 'wechat-mini'].map((type) => ({
    type,
    client_id: 'id',
    client_secret: UPSTREAM_SECRET,
    server: upstreams.directUrl,
  }));
  const config = {
    providers,
    scanner_app: { name: 'Lantern' },
    scenes: {
      pay: { title: 'Pay', callback: 'https://shop.example/pay', result_from: 'shop' },
      offer: { title: 'Offer', callback: 'https://shop.example/offer', sign_in: false },
    },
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
  const { send, unsent } = await validatedAgainstOpenApi(server);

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
    await send(phone, 'GET /api/qr/{key}/outcome', 200, asPhone);
    await send(tv, 'DELETE /api/qr/{key}', 204, asScreen);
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

  await send(guest, 'POST /api/reverse', 200, { body: { scene: 'offer', image: true } });
  const payment = await tv.offer({ scene: 'pay' });
  const ref = new URL((await server.device().redeem(payment)).body.redirect).searchParams.get('scanpass_ref');
  const shop = server.device({ authorization: `Basic ${btoa('shop:secret')}` });
  await send(shop, 'POST /api/scene-results', 204, { body: { ref, outcome: 'done', message: 'Paid' } });
  await send(shop, 'GET /api/scene-results/{ref}', 200, { path: { ref } });
  await send(tv, 'GET /api/reverse/{auth_code}', 200, { path: payment, secret: payment.secret });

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
  const { sessions, undoable } = await send(phone, 'GET /api/sessions', 200);
  await send(phone, 'PATCH /api/sessions/{id}', 200, { path: sessions[0], body: { name: 'Bedroom' } });
  await send(phone, 'DELETE /api/sessions/{id}', 204, { path: sessions[0] });
  await send(phone, 'POST /api/sessions/{id}/undo', 200, { path: undoable.at(-1) });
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
  await send(phone, 'DELETE /api/account/email/pending', 204);
  await send(phone, 'DELETE /api/account/email', 204);

  const key = new Authenticator(server.origin);
  await send(guest, 'POST /api/accounts/options', 200, { body: { username: 'someone' } });
  const recovery = (await scanpassCommand(server, ['user', 'recover', credentials.username])).stdout;
  await send(guest, 'POST /api/recovery/options', 200, { body: { token: recovery.trim().split('/').pop() } });
  await send(guest, 'POST /api/recovery/access', 200, { body: { token: recovery.trim().split('/').pop() } });
  await send(phone, 'PUT /api/account/notifications', 200, { body: { network_mails: false } });
  const { items } = await send(phone, 'GET /api/account/access', 200);
  await send(phone, 'POST /api/account/secure', 204, { body: { keep: items.map(({ id }) => id) } });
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
  expect(unsent().filter((call) => !isOperators(call))).toEqual(['GET /api/gate/nginx']);
});

test("real requests and answers of the operator's operations match it, and each change is audited", async ({
  launch,
  owned,
}) => {
  const receiver = owned(await startReceiver());
  receiver.answer = () => new Response(null, { status: 410 });
  const ADMIN_TOKEN = 'a'.repeat(32);
  const server = await launch({ ADMIN_TOKEN, config: { webhooks: [receiver.webhook] } });
  const { send, unsent } = await validatedAgainstOpenApi(server);
  const program = server.device(bearer(ADMIN_TOKEN));
  const newestEntry = async () => (await program.ok('GET', '/api/admin/audit?limit=1')).entries[0];
  const admin = async (call, status, more) => {
    const before = await newestEntry();
    const answer = await send(program, call.replace(' ', ' /api/admin/'), status, more);
    if (call.startsWith('GET')) return answer;
    const { id, actor, action } = await newestEntry();
    expect([id !== before.id, actor.name, action in ACTION_NAMES], call).toEqual([true, 'admin token', true]);
    return answer;
  };
  const phone = await server.device().signUp();
  await server.device().logInBy(phone);

  const picture = dataUrl(png(8, 8));
  const [scene, app] = [{ path: { name: 'offer' } }, { path: { client_id: 'shop' } }];
  const brand = { name: 'Acme', color: '#0a7d55', logo: picture, terms_url: 'https://acme.example/terms' };
  await admin('PUT brand', 200, { body: brand });
  await admin('PUT scenes/{name}', 200, {
    ...scene,
    body: { title: { en: 'Offer' }, picture, callback: '/account', end: '2099-01-01T00:00:00Z' },
  });
  await admin('PUT apps/{client_id}', 200, {
    ...app,
    body: { new_secret: true, redirect_uris: ['https://shop.example/back'], allow: ['staff'], brand },
  });
  await admin('GET warnings', 200);
  const [provider, webhook] = [{ path: { id: 'github' } }, { path: { id: 'crm' } }];
  await admin('PUT providers/{id}', 200, {
    ...provider,
    body: { type: 'github', client_id: 'id', client_secret: 'secret' },
  });
  await admin('PUT webhooks/{id}', 200, { ...webhook, body: { url: receiver.url, events: ['scene.redeemed'] } });
  await admin('POST webhooks/{id}/test', 200, webhook);
  await admin('PATCH settings', 200, { body: { signup: 'open', mail_from: 'login@example.com' } });
  await admin('POST mail/test', 200, { body: { to: 'ops@example.com' } });
  await admin('GET providers/{id}', 200, provider);
  await admin('GET webhooks/{id}', 200, webhook);
  await admin('GET scenes/{name}', 200, scene);
  await admin('GET apps/{client_id}', 200, app);
  await phone.get('/oauth/authorize?client_id=shop&redirect_uri=https://other.example/&response_type=code');
  await admin('GET apps/{client_id}/status', 200, app);
  for (const list of ['providers', 'settings', 'checklist', 'groups']) await admin(`GET ${list}`, 200);
  await admin('DELETE providers/{id}', 204, provider);
  await admin('DELETE webhooks/{id}', 204, webhook);
  const { logo } = (await admin('GET preview', 200)).brand;
  await send(phone, 'GET /api/brand/pictures/{name}', 200, { path: { name: logo.split('/').pop() } });
  await send(phone, 'GET /api/brand/colors', 200, { query: '?accent=0a7d55&theme=auto' });

  const person = { path: phone.user };
  await admin('PATCH users/{id}', 200, { ...person, body: { groups: ['staff'], email: 'mei@example.com' } });
  const { sessions } = await admin('GET users/{id}', 200, person);
  const { items } = await admin('GET users/{id}/access', 200, person);
  await admin('POST users/{id}/secure', 200, { ...person, body: { keep: items.map(({ id }) => id) } });
  await admin('POST users/{id}/recovery', 201, person);
  await admin('POST invitations', 201, { body: { groups: ['staff'], uses: 2 } });
  const { keys } = await admin('POST keys/rotate', 200, { body: { now: true } });
  for (const list of 'brand scenes apps users keys webhooks overview doctor audit audit.csv'.split(' '))
    await admin(`GET ${list}`, 200);

  const failed = async () => (await admin('GET deliveries', 200)).deliveries;
  await expect.poll(async () => (await failed()).length).toBeGreaterThan(2);
  const [one, other] = await failed();
  await admin('POST deliveries/{id}/retry', 204, { path: one });
  await admin('DELETE deliveries/{id}', 204, { path: other });
  await admin('POST deliveries/retry', 200);
  await admin('DELETE keys/{kid}', 204, { path: keys.at(-1) });
  await admin('DELETE invitations/{id}', 204, { path: (await admin('GET invitations', 200)).invitations[0] });
  await admin('DELETE users/{id}/sessions/{session_id}', 204, { path: { ...phone.user, session_id: sessions[0].id } });
  await admin('DELETE users/{id}/sessions', 204, person);
  await admin('DELETE users/{id}', 204, person);
  await admin('DELETE scenes/{name}', 204, scene);
  await admin('DELETE apps/{client_id}', 204, app);
  await admin('DELETE brand', 204);
  expect(unsent().filter(isOperators)).toEqual([]);
});
