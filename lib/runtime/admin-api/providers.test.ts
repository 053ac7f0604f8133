import { expect, onTestFinished, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { Device, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startOpenIdProvider } from '@/lib/tooling/testing/openid-upstream';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { CREDENTIALS, PROFILE } from '@/lib/tooling/testing/with-provider';

const PATH = '/api/admin/providers/staff';

async function start(settings) {
  const redirect_uris = ['http://127.0.0.1:3000/api/auth/callback/staff'];
  const upstream = await startOpenIdProvider({ ...CREDENTIALS, redirect_uris }, 'u7', PROFILE);
  onTestFinished(() => upstream.dispose());
  const started = await startForOperators(settings);
  const signIn = async (accountId) => {
    const [browser, atProvider] = [started.device(), new Device(upstream.url)];
    upstream.accountId = accountId;
    let url = (await browser.get('/api/auth/signin/staff')).headers.get('location');
    while (!url.startsWith(browser.baseUrl)) url = (await atProvider.get(url)).headers.get('location');
    await browser.get(url);
    return browser;
  };
  return { ...started, upstream, signIn, staff: { type: 'oidc', issuer: upstream.url, ...CREDENTIALS } };
}

describeEachDatabase('a provider of the console', (fresh) => {
  test('signs users in at once, keeps its secret through an edit, and counts who depends on it', async () => {
    const { program, staff, signIn, device } = await start(await fresh());
    expect((await program.ok('PUT', PATH, staff)).callback_url).toBe('http://127.0.0.1:3000/api/auth/callback/staff');
    await signIn('only-here');
    await program.ok('PUT', PATH, { ...staff, client_secret: undefined, groups: ['staff'] });
    const other = await signIn('also-a-password');
    expect((await other.ok('GET', '/api/account')).groups).toEqual(['staff']);
    await device().signUp();
    expect((await program.ok('GET', PATH)).dependent_accounts).toBe(2);
    await other.ok('POST', '/api/account/password', { username: 'mei', new_password: PASSWORD });
    expect((await program.ok('GET', PATH)).dependent_accounts).toBe(1);
    await program.ok('PUT', '/api/admin/providers/twin', staff);
    expect((await program.ok('GET', PATH)).dependent_accounts).toBe(0);
    await program.ok('DELETE', PATH);
    expect((await device().get('/api/auth/signin/staff')).status).toBe(404);
  });
});

test('a discovery that fails is refused with the cause, and with nothing of the body', async () => {
  const { program, staff, upstream } = await start();
  for (const [answer, cause] of [
    [{ status: 404, body: 'private' }, 'answered 404'],
    [{ status: 200, body: 'private' }, 'not JSON'],
    [
      {
        status: 200,
        body: {
          issuer: 'private',
          authorization_endpoint: upstream.url,
          token_endpoint: upstream.url,
          jwks_uri: upstream.url,
        },
      },
      'another issuer',
    ],
  ]) {
    upstream.intercept = (context) => void Object.assign(context, answer);
    const { body } = await program.call('PUT', PATH, staff);
    expect([body.field, body.detail, JSON.stringify(body).includes('private')]).toEqual([
      'issuer',
      expect.stringContaining(cause),
      false,
    ]);
  }
  expect((await program.ok('GET', '/api/admin/providers')).providers).toEqual([]);
});

test("a stored secret does not follow its provider to another server, and the file's provider is read-only", async () => {
  const github = { type: 'github', client_id: 'id', client_secret: 'secret' };
  const { program } = await start({ config: { providers: [github] } });
  await program.ok('PUT', PATH, github);
  const { body } = await program.call('PUT', PATH, {
    ...github,
    client_secret: undefined,
    server: 'https://other.example',
  });
  expect(body).toMatchObject({ code: 'invalid_request', field: 'client_secret' });
  expect(outcome(await program.call('PUT', '/api/admin/providers/github', github))).toBe('409 declared_in_file');
});

test('an admin cannot take away the provider that makes the last admin', async () => {
  const { program, staff, signIn } = await start();
  await program.ok('PUT', PATH, { ...staff, groups: ['admin'] });
  const admin = await signIn('boss');
  expect([outcome(await admin.call('PUT', PATH, staff)), outcome(await admin.delete(PATH))]).toEqual(
    Array(2).fill('409 last_admin'),
  );
});

test.for(['DELETE', 'PUT'])("the links of a provider's admins end when a %s takes the role away", async (method) => {
  const { program, staff, signIn, device } = await start();
  await program.ok('PUT', PATH, { ...staff, groups: ['admin'] });
  const mei = await device().signUp();
  await (await signIn('boss')).ok('POST', '/api/admin/invitations', { groups: ['admin'] });
  await program.ok('POST', '/api/admin/invitations', { groups: ['staff'] });
  await program.ok('PATCH', `/api/admin/users/${mei.user.id}`, { groups: ['admin'] });
  await program.ok(method, PATH, method === 'PUT' ? staff : undefined);
  expect((await program.ok('GET', '/api/admin/invitations')).invitations).toMatchObject([{ groups: ['staff'] }]);
});

test('a second entry for the same client takes no groups away', async () => {
  const { program, staff, signIn } = await start();
  await program.ok('PUT', PATH, { ...staff, groups: ['admin'] });
  const admin = await signIn('boss');
  await admin.ok('PUT', '/api/admin/providers/twin', staff);
  expect((await admin.ok('GET', '/api/account')).groups).toEqual(['admin']);
});

test("a provider's page says why a sign-in failed, or was refused", async () => {
  const { program, staff, signIn } = await start({ SIGNUP: 'closed', LOG_LEVEL: 'silent' });
  await program.ok('PUT', PATH, staff);
  await signIn('stranger');
  await program.ok('PUT', PATH, { ...staff, client_secret: 'wrong' });
  await signIn('stranger');
  expect((await program.ok('GET', PATH)).refusals.map(({ detail }) => detail)).toEqual([
    { reason: 'provider_failed', given: 'invalid_client' },
    { reason: 'sign_up_closed', given: PROFILE.name },
  ]);
});

test("a disabled user's sign-in is on their page and the provider's, but not on that of one made anew", async () => {
  const { program, staff, signIn } = await start();
  await program.ok('PUT', PATH, staff);
  const path = `/api/admin/users/${(await (await signIn('leaver')).ok('GET', '/api/session')).user.id}`;
  await program.ok('PATCH', path, { disabled: true });
  await signIn('leaver');
  for (const page of [path, PATH]) {
    expect((await program.ok('GET', page)).refusals).toMatchObject([{ detail: { reason: 'account_disabled' } }]);
  }
  skipSeconds(1);
  await program.ok('DELETE', PATH);
  expect((await program.ok('PUT', PATH, staff)).refusals).toEqual([]);
});
