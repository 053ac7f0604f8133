import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { bearer, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';

const GATE = 'https://notes.example';

async function start(rules) {
  const started = await startForOperators({
    NUMBER_MATCH: 'never',
    config: { apps: [{ ...SHOP, gate: [GATE], allow: ['everyone'], ...rules }] },
  });
  const admin = (path) => started.program.ok('GET', `/api/admin/${path}`);
  return {
    ...started,
    admin,
    reasons: async () => (await admin('apps/shop/status')).refusals.map(({ detail }) => detail.reason),
  };
}

const WAYS_IN = {
  OpenID: ({ shop }, browser) => shop.begin(browser),
  widget: (_started, browser) => browser.post('/api/widget/code', { client_id: 'shop' }),
  gate: (_started, browser) => browser.get(`/gate/enter?${new URLSearchParams({ site: GATE, state: 'm'.repeat(43) })}`),
  scan: async ({ device }, browser) => browser.scan(await device().newCode({ client_id: 'shop' })),
};

test.for(Object.keys(WAYS_IN))("a refusal by group at the %s is on the app's page and the user's", async (way) => {
  const started = await start({ allow: ['staff'] });
  const mei = await started.device().signUp({ username: 'mei' });
  await started.program.ok('PATCH', `/api/admin/users/${mei.user.id}`, { groups: ['Staff'] });
  await WAYS_IN[way](started, mei);
  const refusals = [
    {
      actor: { name: 'mei' },
      target: { name: 'Shop' },
      detail: { reason: 'not_allowed', groups: ['Staff'], allow: ['staff'] },
    },
  ];
  expect(await started.admin(`users/${mei.user.id}`)).toMatchObject({
    refusals,
    apps: [{ client_id: 'shop', allowed: false }],
  });
  expect(await started.admin('apps/shop/status')).toMatchObject({ refusals });
  expect((await started.admin('groups')).groups).toContain('Staff');
});

test.for([
  [{ networks: ['10.0.0.0/8'] }, 'untrusted_network'],
  [{ proximity: 'required' }, 'too_far'],
])('a session from elsewhere at an app with %j leaves a trace at each way in', async ([rules, reason]) => {
  const started = await start(rules);
  for (const way of ['OpenID', 'widget', 'gate']) {
    await WAYS_IN[way](started, await started.device('203.0.113.5').logInBy(await started.device().signUp()));
  }
  expect(await started.reasons()).toEqual(Array(3).fill(reason));
});

test("an app's own mistakes are traced without its secrets, and only a completed login counts as one", async () => {
  const { device, shop, app, admin } = await start();
  const browser = await device().signUp();
  await browser.get(shop.authorizePath({ redirect_uri: 'https://shop.example/other?token=private' }));
  skipSeconds(1);
  await app({ ...SHOP, client_secret: 'private' }).logIn(browser);
  skipSeconds(1);
  await browser.get('/embed?client_id=shop&origin=https://other.example');
  const status = await admin('apps/shop/status');
  expect(status.refusals.map(({ detail: { reason, given } }) => [reason, given])).toEqual([
    ['origin', 'https://other.example'],
    ['client_secret', undefined],
    ['redirect_uri', 'https://shop.example/other?…'],
  ]);
  expect(status.last_login_at).toBeUndefined();
  skipSeconds(1);
  await shop.logIn(browser);
  expect((await admin('apps/shop/status')).last_login_at > status.refusals[0].at).toBe(true);
});

test('a stranger can write only so many, and does not crowd out those of users', async () => {
  const { device, shop, admin } = await start({ allow: ['staff'] });
  const count = async () => (await admin('audit?action=access.refused&limit=500')).entries.length;
  for (let n = 0; n < 5; n++) await device().get(shop.authorizePath({ redirect_uri: 'https://other.example/' }));
  expect(await count()).toBe(1);
  for (let n = 0; n < 70; n++) await device().get(shop.authorizePath({ redirect_uri: `https://other.example/${n}` }));
  expect(await count()).toBe(50);
  await shop.begin(await device().signUp());
  expect(await count()).toBe(51);
});

test('a code that an app cannot exchange is traced', async () => {
  const { device, admin } = await start();
  const { client_id, client_secret, redirect_uris } = SHOP;
  const form = {
    grant_type: 'authorization_code',
    code: 'private',
    redirect_uri: redirect_uris[0],
    client_id,
    client_secret,
  };
  await device().fetch('/oauth/token', {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: String(new URLSearchParams(form)),
  });
  expect((await admin('apps/shop/status')).refusals).toMatchObject([
    { detail: { reason: 'request', given: 'authorization code not found' } },
  ]);
});

test('a disabled user can enter no app, and only their own refused sign-in is recorded as theirs', async () => {
  const { device, program, admin } = await start({ proximity: 'required' });
  const { user } = await device().signUp({ username: 'mei' });
  expect((await admin(`users/${user.id}`)).apps).toMatchObject([{ allowed: true, has_network_rules: true }]);
  await program.ok('PATCH', `/api/admin/users/${user.id}`, { disabled: true });
  const signIn = async (password) => outcome(await device().post('/api/session', { username: 'mei', password }));
  await signIn('not the password');
  expect(await admin(`users/${user.id}`)).toMatchObject({ apps: [{ allowed: false }], refusals: [] });
  expect(await signIn(PASSWORD)).toBe('403 account_disabled');
  expect((await admin(`users/${user.id}`)).refusals).toMatchObject([{ detail: { reason: 'account_disabled' } }]);
});

test("so is their scan by the operator's own app", async () => {
  const issuer = { issuer: 'app', secret: 's'.repeat(32) };
  const { device, program, services } = await startForOperators({ config: { issuers: [issuer] } });
  const token = await new SignJWT({ iss: 'app', sub: 'u7', aud: services.settings.PUBLIC_URL })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('5m')
    .sign(Buffer.from(issuer.secret));
  const scan = async () => device('127.0.0.1', bearer(token)).scan(await device().newCode());
  await scan();
  const path = `/api/admin/users/${(await program.ok('GET', '/api/admin/users')).users[0].id}`;
  await program.ok('PATCH', path, { disabled: true });
  expect(outcome(await scan())).toBe('401 unauthenticated');
  expect((await program.ok('GET', path)).refusals).toMatchObject([{ detail: { reason: 'account_disabled' } }]);
});
