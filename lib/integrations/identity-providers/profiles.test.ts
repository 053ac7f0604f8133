import { SignJWT } from 'jose';
import { describe, expect, test, vi } from 'vitest';
import { bearer } from '@/lib/tooling/testing/device';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { forThisTest } from '@/lib/tooling/testing/stores';
import { PROFILE, setUp } from '@/lib/tooling/testing/with-provider';
import { startUpstreams, UPSTREAM_SECRET } from '../../../e2e/support/upstreams';

const GENERATED = expect.stringMatching(/\/api\/avatars\/.+\.svg$/);
const UNNAMED = expect.stringMatching(/^User \w{4}$/);

async function withDoubles(client_secret = UPSTREAM_SECRET) {
  const double = forThisTest(await startUpstreams());
  const providers = ['wechat', 'qq', 'github'].map((type) => ({
    type,
    client_id: type,
    client_secret,
    server: double.directUrl,
  }));
  const { services, device } = await startInProcess({ config: { providers }, RATE_LIMITS: 'off' });
  const warn = vi.spyOn(services.log, 'warn');
  const signIn = async (provider, person, browser = device()) => {
    double.person = person;
    const authorization = (await browser.get(`/api/auth/signin/${provider}`)).headers.get('location');
    await browser.get((await fetch(authorization, { redirect: 'manual' })).headers.get('location'));
    return (await browser.get('/api/session')).body.user;
  };
  return { services, device, signIn, reasons: () => warn.mock.calls.map(([{ reason }]) => reason) };
}

describe.for(['wechat', 'qq'])('%s', (provider) => {
  test('signs in a user whose name has a raw control character', async () => {
    const { signIn } = await withDoubles();
    expect(await signIn(provider, { id: 1, name: '梅\x14"Mei\\' })).toMatchObject({ nick: '梅 "Mei\\' });
  });

  test('signs in a user whose profile cannot be had, names them later, and keeps their picture meanwhile', async () => {
    const { signIn, reasons } = await withDoubles();
    const first = await signIn(provider, { id: 1, profileFails: true });
    expect(first).toMatchObject({ nick: UNNAMED, avatar_url: GENERATED });
    expect(reasons()).toEqual([expect.stringMatching(/error (45009|-1)/)]);
    const whole = { id: first.id, nick: 'Mei', avatar_url: 'https://pictures.example/1' };
    expect(await signIn(provider, { id: 1, name: 'Mei', picture: 'http://pictures.example/1' })).toMatchObject(whole);
    expect(await signIn(provider, { id: 1, profileFails: true })).toMatchObject(whole);
  });
});

test("WeChat's profile cannot change whom the token names, and its unionid is read strictly", async () => {
  const { signIn, services } = await withDoubles();
  await signIn('wechat', { id: 1, unionid: 'one', inProfile: { unionid: 'another' } });
  await signIn('wechat', { id: 2, inProfile: { openid: 'wechat-1', unionid: 'one' } });
  expect(await signIn('wechat', { id: 3, inProfile: { unionid: 'o\x14ne' } })).toBeUndefined();
  const identities = await services.db.selectFrom('identities').selectAll().orderBy('subject').execute();
  expect(identities.map(({ subject }) => subject)).toEqual(['one', 'wechat-1', 'wechat-2']);
  expect(new Set(identities.map(({ user_id }) => user_id)).size).toBe(2);
});

test('a picture follows its provider until the user chooses one, and a name is given only once', async () => {
  const { signIn, device } = await withDoubles();
  const browser = device();
  await signIn('wechat', { id: 1, name: 'Mei', picture: 'https://pictures.example/1' });
  for (const [picture, avatar_url] of [
    ['https://pictures.example/2', 'https://pictures.example/2'],
    ['javascript:alert(1)', 'https://pictures.example/2'],
    [`https://pictures.example/${'长'.repeat(400)}`, 'https://pictures.example/2'],
    ['', GENERATED],
    ['https://pictures.example/3', 'https://pictures.example/3'],
  ]) {
    expect(await signIn('wechat', { id: 1, name: 'Other', picture }, browser)).toMatchObject({
      nick: 'Mei',
      avatar_url,
    });
  }
  const { user } = await browser.ok('PATCH', '/api/account', { avatar: 'generated' });
  expect(await signIn('wechat', { id: 1, picture: 'https://pictures.example/4' })).toEqual(user);
});

test("an issuer's picture gives way to the user's own too", async () => {
  const issuer = { issuer: 'https://app.example', secret: 'j'.repeat(32) };
  const { services, device } = await startInProcess({ config: { issuers: [issuer] } });
  const logIn = async (picture) => {
    const claims = { iss: issuer.issuer, aud: services.settings.PUBLIC_URL, sub: '42', picture };
    const token = new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).setExpirationTime('5m');
    return device().logInBy(device('127.0.0.1', bearer(await token.sign(Buffer.from(issuer.secret)))));
  };
  await logIn('https://app.example/1');
  const screen = await logIn('https://app.example/2');
  expect(screen.user.avatar_url).toBe('https://app.example/2');
  const { user } = await screen.ok('PATCH', '/api/account', { avatar: 'generated' });
  expect((await logIn('https://app.example/3')).user).toEqual(user);
});

test("the log has GitHub's own error", async () => {
  const { signIn, reasons } = await withDoubles('a wrong secret');
  expect(await signIn('github', { id: 1, name: 'mei' })).toBeUndefined();
  expect(reasons()).toEqual(['The provider answered incorrect_client_credentials.']);
});

describe('an OpenID provider', () => {
  test.for([
    ['describes someone else', { sub: 'another' }, { nick: UNNAMED, avatar: GENERATED }],
    [
      'has fields of the wrong type',
      { name: { zh: '梅' }, nickname: 'mei', picture: 7 },
      { nick: 'mei', avatar: GENERATED },
    ],
    ['has a blank name', { name: ' \u0000', preferred_username: 'mei' }, { nick: 'mei', avatar: PROFILE.picture }],
  ])('signs in when its userinfo %s', async ([, userinfo, user]) => {
    const { signIn, rows, rewrite } = await setUp();
    rewrite('/me', () => userinfo);
    expect(await signIn()).toBe('/link');
    expect(await rows('users')).toMatchObject([user]);
  });

  test("gives no picture that needs the user's token", async () => {
    const { signIn, rows, becomeEntra } = await setUp();
    becomeEntra();
    await signIn();
    expect(await rows('users')).toMatchObject([{ nick: 'Mei', avatar: GENERATED }]);
  });

  test.for(['access_denied', 'invalid_client'])('has its own code for %s in the log', async (error) => {
    const { begin, device, warn } = await setUp();
    const browser = device();
    const state = (await begin(browser)).searchParams.get('state');
    await browser.get(
      `/api/auth/callback/staff?${new URLSearchParams({ state, error, error_description: 'AADSTS50105' })}`,
    );
    expect(warn.mock.lastCall[0].reason).toBe(`The provider answered ${error} (AADSTS50105)`);
  });
});
