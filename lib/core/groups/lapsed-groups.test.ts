import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { revokeOnLapsedGroups } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, Device, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, WIKI } from '@/lib/tooling/testing/oauth';
import { OAuthApp } from '@/lib/tooling/testing/oauth-app';
import { ADMIN_TOKEN } from '@/lib/tooling/testing/operator';
import { setUp } from '@/lib/tooling/testing/with-provider';

const DAY = 24 * 3600;
const SITE = 'https://wiki.example';
const PAYROLL = { ...SHOP, allow: ['staff'], backchannel_logout_uri: 'http://127.0.0.1:1/logout' };
const SECRET = 'the secret that the issuer and Scanpass share';

/** A member of staff, who has also added a password. `wait` keeps their session in use. */
async function setUpStaff(settings, entry) {
  const kit = await setUp({
    settings: { ADMIN_TOKEN, LOG_LEVEL: 'silent', ...settings },
    entry: () => ({ groups: ['staff', 'admin'], ...entry }),
    config: {
      apps: [PAYROLL, WIKI, { client_id: 'site', gate: [SITE], allow: ['staff'] }],
      issuers: [{ issuer: 'https://app.example', secret: SECRET, groups: ['staff'] }],
    },
  });
  const browser = kit.device();
  await kit.signIn('/link', browser);
  await browser.ok('POST', '/api/account/password', { username: 'mei', new_password: PASSWORD });
  const wait = async (days, ...others) => {
    for (let left = days; left > 0; left -= 10) {
      skipSeconds(Math.min(10, left) * DAY);
      for (const one of [browser, ...others]) await one.isSignedIn();
    }
  };
  /** From Scanpass's redirect to the provider, until the browser is back where it was sent from. */
  const renew = async (url, by = browser) => kit.locationOf(by, await kit.approve(await kit.locationOf(by, url)));
  const groups = async (by = browser) => (await by.ok('GET', '/api/account')).groups;
  return { ...kit, browser, wait, renew, groups, payroll: new OAuthApp(kit.device(), PAYROLL) };
}

describeEachDatabase("a provider's groups", (fresh) => {
  test('lapse after 30 days, for a session, its tokens and a password, and apps are told', async () => {
    const { browser, device, payroll, wait, groups, services, rows } = await setUpStaff(await fresh());
    await wait(29);
    const tokens = await payroll.logIn(browser);
    const listed = async () =>
      (await device().ok('GET', '/api/admin/users?query=group:staff', undefined, bearer(ADMIN_TOKEN))).users.length;
    await revokeOnLapsedGroups(services);
    expect([await groups(), await listed(), (await rows('app_logins')).length]).toEqual([['admin', 'staff'], 1, 1]);

    await wait(2);
    const byPassword = await device().signInAs({ username: 'mei' });
    expect([await groups(), await groups(byPassword), await listed()]).toEqual([[], [], 0]);
    expect((await payroll.refresh(tokens)).body.error).toBe('invalid_grant');
    expect(outcome(await byPassword.get('/api/admin/users'))).toBe('403 forbidden');
    expect(outcome(await byPassword.scan(await device().newCode({ client_id: 'shop' })))).toBe('403 not_allowed');
    expect((await payroll.begin(byPassword, { prompt: 'none' })).searchParams.get('error')).toBe('login_required');
    await revokeOnLapsedGroups(services);
    expect([await rows('app_logins'), await rows('outbox')]).toMatchObject([[], [{ receiver: 'logout:shop' }]]);
  });
});

test('a browser is sent through the provider, and keeps its session', async () => {
  const { browser, payroll, wait, renew, groups, services } = await setUpStaff({}, { groups_days: 5 });
  const [{ id }] = await browser.devices();
  await wait(6);
  await revokeOnLapsedGroups(services);
  const back = await renew(await payroll.begin(browser));
  expect((await payroll.finish(await payroll.visit(browser, back))).claims.sid).toBe(id);
  expect(await groups()).toEqual(['admin', 'staff']);
  // It is no new login, so it must not pass for one.
  expect(outcome(await browser.get('/api/session/check'))).toBe('403 check_required');
});

test('so it is on its way to a guarded site, and to an open app that reads the groups', async () => {
  const { browser, device, wait, renew, locationOf } = await setUpStaff();
  const wiki = new OAuthApp(device(), WIKI);
  await wait(31);
  expect((await wiki.begin(browser)).searchParams.has('code')).toBe(true);
  const back = await renew(await wiki.begin(browser, { scope: 'openid groups' }));
  expect((await wiki.finish(await wiki.visit(browser, back))).claims.groups).toEqual(['admin', 'staff']);

  await wait(31);
  browser.cookies.delete('scanpass_renewal');
  const entrance = `/gate/enter?${new URLSearchParams({ site: SITE, state: 'm'.repeat(43) })}`;
  expect((await locationOf(browser, await renew(await locationOf(browser, entrance)))).origin).toBe(SITE);
});

test('an open app lets in whoever the provider never sent back, and sends no screen there', async () => {
  const { browser, device, payroll, wait, locationOf, upstream } = await setUpStaff();
  const wiki = new OAuthApp(device(), WIKI);
  const begin = (one) => wiki.begin(one, { scope: 'openid groups' });
  await wait(31);
  expect((await begin(await device().logInBy(browser))).searchParams.has('code')).toBe(true);
  expect((await locationOf(browser, await begin(browser))).origin).toBe(upstream.url);
  expect((await wiki.finish(await begin(browser))).claims.groups).toEqual([]);
  expect((await locationOf(browser, await payroll.begin(browser))).origin).toBe(upstream.url);
});

test('an admin whose role has lapsed does not let the last one go', async () => {
  const { device, wait } = await setUpStaff();
  const { user } = await device().ok('POST', '/api/accounts', { username: 'boss', password: PASSWORD });
  const setGroups = (groups) => device().call('PATCH', `/api/admin/users/${user.id}`, { groups }, bearer(ADMIN_TOKEN));
  await setGroups(['admin']);
  await wait(31);
  const boss = await device().signInAs({ username: 'boss' });
  expect(outcome(await boss.call('PATCH', `/api/admin/users/${user.id}`, { groups: [] }))).toBe('409 last_admin');
});

test('someone whom the provider no longer knows is refused, with no loop', async () => {
  const { browser, payroll, wait, upstream, groups, rows, locationOf } = await setUpStaff();
  await wait(31);
  // Another account at the provider is no renewal, and gets no account here.
  const atProvider = await locationOf(browser, await payroll.begin(browser));
  upstream.accountId = 'someone else';
  let url = atProvider;
  for (const stranger = new Device(upstream.url); url.origin === upstream.url;) url = await locationOf(stranger, url);
  const back = await locationOf(browser, url);
  expect((await payroll.visit(browser, back)).searchParams.get('error')).toBe('access_denied');
  expect([await groups(), (await rows('users')).length]).toEqual([[], 1]);
});

test("a screen of an issuer's user signs in again, and the app's scan renews the groups", async () => {
  const { device, payroll, wait, services } = await setUpStaff();
  const app = async () => {
    const token = new SignJWT({ iss: 'https://app.example', aud: services.settings.PUBLIC_URL, sub: '42' });
    return device(
      '127.0.0.1',
      bearer(await token.setProtectedHeader({ alg: 'HS256' }).setExpirationTime('5m').sign(Buffer.from(SECRET))),
    );
  };
  const screen = await device().logInBy(await app());
  await wait(31, screen);
  const login = await payroll.begin(screen);
  expect(login.pathname).toBe('/login');
  await screen.logInBy(await app());
  expect((await payroll.resume(screen, login)).searchParams.has('code')).toBe(true);
});
