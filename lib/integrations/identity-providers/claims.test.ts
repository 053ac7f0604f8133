import { SignJWT } from 'jose';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startUpstreams, UPSTREAM_SECRET } from '@/e2e/support/upstreams';
import { findGroups } from '@/lib/core/groups/groups';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { bearer } from '@/lib/tooling/testing/device';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { CREDENTIALS, PROFILE, setUp } from '@/lib/tooling/testing/with-provider';
import { providersOf } from './available';

const verified = (email, email_verified = true) => ({ email, email_verified });
const users = ({ db }) => db.selectFrom('users').selectAll().orderBy('created_at').execute();
const emails = async (services) => (await users(services)).map(({ email }) => email);
const groups = ({ db, settings }, { id }) => findGroups(db, settings.config, id);
const offered = async (services, { id }) =>
  (await providersOf({ services, headers: new Headers() }, id)).map((choice) => choice.id);

describe('an OpenID provider', () => {
  test.for([
    [verified('Mei@Example.com'), {}, 'mei@example.com'],
    [PROFILE, verified('mei@example.com', 'true'), 'mei@example.com'],
    [{ email: 'token@example.com' }, verified('mei@example.com'), 'mei@example.com'],
    [{ email: 'mei@example.com' }, { email_verified: true }, null],
    [{ email_verified: true }, { email: 'mei@example.com' }, null],
    [verified('mei@example.com', 'false'), verified('mei@example.com'), null],
    [verified('mei@example.com\nBcc: all@example.com'), {}, null],
    [verified(['mei@example.com']), {}, null],
  ])('with %j in the ID token and %j at userinfo gives %s', async ([idToken, userinfo, expected]) => {
    const { services, upstream, rewrite, signIn } = await setUp();
    upstream.idTokenClaims = idToken;
    rewrite('/me', () => userinfo);
    expect([await signIn(), await emails(services)]).toEqual(['/link', [expected]]);
  });

  test('with "email: false" is not asked for an email, and one that it gives is not taken', async () => {
    const { services, upstream, device, begin, signIn } = await setUp({ entry: () => ({ email: false }) });
    upstream.idTokenClaims = verified('mei@example.com');
    expect((await begin(device())).searchParams.get('scope')).toBe('openid profile');
    expect([await signIn(), await emails(services)]).toEqual(['/link', [null]]);
  });

  test("changes the email that it gave, but not the operator's, and takes none from another account", async () => {
    const { services, upstream, warn, device, signIn } = await setUp();
    const signInWithEmail = async (email) => {
      upstream.idTokenClaims = verified(email);
      expect(await signIn()).toBe('/link');
      return emails(services);
    };
    await setEmail(services.db, (await device().signUp()).user.id, 'held@example.com', 'operator');
    expect(await signInWithEmail('held@example.com')).toEqual(['held@example.com', null]);
    expect(JSON.stringify(warn.mock.calls)).toMatch(/^[^@]*another account has it[^@]*$/);
    await signInWithEmail('first@example.com');
    expect(await signInWithEmail('second@example.com')).toContain('second@example.com');
    await setEmail(services.db, (await users(services))[1].id, 'set@example.com', 'operator');
    expect(await signInWithEmail('third@example.com')).toEqual(['held@example.com', 'set@example.com']);
  });

  test('is asked for an email only if it lists the scope, and is not Entra', async () => {
    const { device, begin, rewrite } = await setUp();
    for (const [metadata, scope] of [
      [{}, 'openid profile email'],
      [{ scopes_supported: ['openid', 'profile'] }, 'openid profile'],
      [{ scopes_supported: undefined }, 'openid profile'],
      [{ cloud_instance_name: 'microsoftonline.com' }, 'openid profile'],
    ]) {
      rewrite('/openid-configuration', () => metadata);
      expect((await begin(device())).searchParams.get('scope')).toBe(scope);
    }
  });

  test.for([
    ['openid profile', '/link'],
    ['openid', 'failed: The provider answered invalid_scope (requested scope is not allowed)'],
  ])('that allows this client only "%s" is asked once more, without', async ([scope, expected]) => {
    const kit = await setUp({ scopes: ['openid', 'profile', 'email'], client: { scope } });
    const browser = kit.device();
    const again = await kit.locationOf(browser, await kit.approve(await kit.begin(browser)));
    expect(again.searchParams.get('scope')).toBe('openid profile');
    expect(await kit.finish(browser, await kit.approve(again))).toBe(expected);
  });

  test('still signs in when userinfo, asked only for the email, fails or stops halfway', async () => {
    const { services, upstream, signIn } = await setUp();
    upstream.idTokenClaims = { ...PROFILE, email: 'unverified@example.com' };
    upstream.intercept = (context, next) => (context.path === '/me' ? void (context.status = 500) : next());
    expect(await signIn()).toBe('/link');
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    upstream.intercept = (context, next) => {
      if (context.path !== '/me') return next();
      context.respond = false;
      context.res.write('{', () => vi.advanceTimersByTime(10_000));
    };
    expect([await signIn(), await emails(services)]).toEqual(['/link', [null]]);
  });

  test('gives its groups to an account from before at its next sign-in, and is offered to it meanwhile', async () => {
    const { services, device, signIn } = await setUp({
      entry: (url) => ({ issuer: `${url}/`, groups: ['staff'] }),
      others: (server) => [{ type: 'qq', server, ...CREDENTIALS }],
    });
    await signIn();
    const [user] = await users(services);
    await services.db.deleteFrom('memberships').execute();
    expect([await groups(services, user), await offered(services, user)]).toEqual([[], ['staff']]);
    await signIn();
    expect(await groups(services, user)).toEqual(['staff']);
    expect(await offered(services, (await device().signUp()).user)).toEqual([]);
  });
});

async function withDoubles(...types) {
  const double = await startUpstreams();
  onTestFinished(double.dispose);
  const common = { server: double.directUrl, client_secret: UPSTREAM_SECRET };
  const providers = types.map((type) => ({ type, client_id: type, groups: [type], ...common }));
  return { double, ...(await startInProcess({ config: { providers } })) };
}

test('GitHub gives its primary email if that is verified, and signs in without one', async () => {
  const { double, services, device } = await withDoubles('github');
  const entry = (name, primary, verified) => ({ email: `${name}@example.com`, primary, verified });
  for (const [list, expected] of [
    [undefined, null],
    [[entry('spare', false, true), entry('main', true, false)], null],
    [[entry('spare', false, true), entry('main', true, true)], 'main@example.com'],
  ]) {
    double.person = { id: 1, name: 'octo', email: 'public@example.com', emails: list };
    const browser = device();
    const authorization = (await browser.get('/api/auth/signin/github')).headers.get('location');
    await browser.get((await fetch(authorization, { redirect: 'manual' })).headers.get('location'));
    expect([await browser.isSignedIn(), await emails(services)]).toEqual([true, [expected]]);
  }
  expect(double.authorizations[0].query.scope).toBe('read:user user:email');
});

test("a mini-program gives its groups, and its user is offered the same owner's website", async () => {
  const { double, services, device } = await withDoubles('wechat-mini', 'wechat', 'qq');
  double.person = { id: 1, unionid: 'union-1' };
  const { user } = await device().ok('POST', '/api/auth/token/wechat-mini', { code: double.newCode('wechat-mini') });
  expect([await groups(services, user), await offered(services, user)]).toEqual([['wechat-mini'], ['wechat']]);
});

test("a trusted issuer's JWT gives groups and an email, and writes nothing when it brings nothing new", async () => {
  const issuer = { issuer: 'app', secret: 'j'.repeat(32), groups: ['customers'] };
  const { services, device } = await startInProcess({ config: { issuers: [issuer] } });
  const scan = async (sub, claims) => {
    const jwt = new SignJWT({ iss: 'app', aud: services.settings.PUBLIC_URL, sub, ...claims });
    const token = await jwt
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('5m')
      .sign(Buffer.from(issuer.secret));
    expect((await device('127.0.0.1', bearer(token)).scan(await device().newCode())).status).toBe(200);
  };
  await scan('1', { email: 'mei@example.com' });
  expect([await emails(services), await groups(services, (await users(services))[0])]).toEqual([[null], ['customers']]);
  for (const sub of ['1', '2']) await scan(sub, verified('mei@example.com'));
  expect(await emails(services)).toEqual(['mei@example.com', null]);

  const writes = ['insertInto', 'updateTable', 'transaction'].map((method) => vi.spyOn(services.db, method));
  for (const sub of ['1', '2']) await scan(sub, verified('mei@example.com'));
  expect(writes.flatMap((write) => write.mock.calls)).toEqual([]);
});
