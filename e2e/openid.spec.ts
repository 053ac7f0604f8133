import { createRemoteJWKSet, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { PASSWORD } from '../lib/tooling/testing/device';
import { follow, refusalOf, test } from './support/apps';
import { scanpassCommand } from './support/command';
import { expect, PHONE } from './support/fixtures';
import { button, codeIn, confirmButton, fillSignIn, heading, inspect, readQrCode, withCookies } from './support/pages';
import { TV } from './support/television';

const withQuery = (url, query) => {
  const changed = new URL(url);
  for (const [name, value] of Object.entries(query))
    changed.searchParams[value === undefined ? 'delete' : 'set'](name, value);
  return changed;
};

test('openid-client logs in by QR code, reads the user, refreshes and revokes @quick', async ({ apps, open }) => {
  const { scanpass, begin, finish } = apps.shop;
  const owner = await apps.device().signUp({ nick: 'Mei' });
  const [desktop, phone] = [await open(), await withCookies(await open(PHONE), owner)];
  const { verifier, url } = await begin();
  await desktop.goto(url.href);
  await expect(desktop.getByText('to continue to Shop')).toBeVisible();
  await phone.goto(await readQrCode(desktop));
  await expect(phone.getByRole('definition').filter({ hasText: 'Shop' })).toBeVisible();
  await inspect(desktop, 'openid-login');
  await confirmButton(phone).click();
  await desktop.waitForURL(/\/callback\?/);

  const tokens = await finish(new URL(desktop.url()), verifier);
  const profile = {
    sub: owner.user.id,
    name: 'Mei',
    picture: owner.user.avatar_url,
    preferred_username: owner.username,
  };
  expect(tokens.claims()).toMatchObject({
    ...profile,
    iss: apps.url,
    aud: 'shop',
    amr: ['qr'],
    sid: (await owner.devices())[0].id,
  });
  expect(tokens.next_refresh_time).toBe(6600);
  expect(await oidc.fetchUserInfo(scanpass, tokens.access_token, owner.user.id)).toMatchObject(profile);

  const renewed = await oidc.refreshTokenGrant(scanpass, tokens.refresh_token);
  expect(renewed.refresh_token).toBe(tokens.refresh_token);
  expect([renewed.next_refresh_time, renewed.claims().amr]).toEqual([6600, ['qr']]);
  expect(await oidc.tokenIntrospection(scanpass, renewed.access_token)).toMatchObject({
    active: true,
    sub: owner.user.id,
  });
  await oidc.tokenRevocation(scanpass, renewed.refresh_token);
  expect(await oidc.tokenIntrospection(scanpass, renewed.access_token)).toEqual({ active: false });
  expect(await refusalOf(oidc.refreshTokenGrant(scanpass, renewed.refresh_token))).toBe('invalid_grant');
  expect(await owner.devices()).toHaveLength(2);
});

test('amr tells a full session from one from a reverse login, and tokens and keys outlast a restart', async ({
  apps,
}) => {
  const [owner, phone] = [await apps.device().signUp(), apps.device()];
  await phone.redeem(await owner.offer());
  const [full, delegated] = [await apps.logIn(owner), await apps.logIn(phone)];
  expect([full.claims().amr, delegated.claims().amr]).toEqual([['pwd'], ['reverse']]);

  await apps.kill().then(() => apps.start());
  expect((await jwtVerify(full.id_token, createRemoteJWKSet(new URL(`${apps.url}/oauth/jwks`)))).payload.sub).toBe(
    owner.user.id,
  );
  expect(await refusalOf(oidc.refreshTokenGrant(apps.shop.scanpass, full.refresh_token))).toBe('accepted');
  expect(JSON.stringify((await owner.get('/oauth/jwks')).body)).not.toContain('"d"');
});

test('a wrong verifier and a reused code are refused, and refreshes that race are not', async ({ apps }) => {
  const { scanpass, begin, finish } = apps.shop;
  const owner = await apps.device().signUp();
  const { verifier, url } = await begin();
  const callback = await follow(owner, url);
  expect(await refusalOf(finish(callback, oidc.randomPKCECodeVerifier()))).toBe('invalid_grant');
  const tokens = await finish(callback, verifier);
  expect(await refusalOf(finish(callback, verifier))).toBe('invalid_grant');
  expect(await oidc.tokenIntrospection(scanpass, tokens.access_token)).toEqual({ active: false });

  const { refresh_token } = await apps.logIn(owner);
  const racers = await Promise.all(
    Array.from({ length: 10 }, () => refusalOf(oidc.refreshTokenGrant(scanpass, refresh_token))),
  );
  expect(racers).toEqual(Array(10).fill('accepted'));
});

test('an unregistered redirect or app, a wrong secret, and no PKCE for a public app are refused', async ({
  apps,
  open,
}) => {
  const owner = await apps.device().signUp();
  const { url } = await apps.shop.begin();
  for (const query of [{ redirect_uri: 'https://other.example/callback' }, { client_id: '<b>unknown' }]) {
    const { status, headers } = await owner.get(withQuery(url, query));
    expect([status, headers.get('location')]).toEqual([400, null]);
  }
  const page = await open(PHONE);
  await page.goto(withQuery(url, { redirect_uri: 'https://other.example/' }).href);
  await expect(page.getByText('invalid_redirect_uri')).toBeVisible();
  await inspect(page, 'openid-refused');

  const noPkce = withQuery(url, { client_id: 'spa', code_challenge: undefined, code_challenge_method: undefined });
  expect((await follow(owner, noPkce)).searchParams.get('error')).toBe('invalid_request');
  const body = new URLSearchParams({
    grant_type: 'refresh_token',
    refresh_token: 'any',
    client_id: 'shop',
    client_secret: 'a guess',
  });
  expect((await (await fetch(`${apps.url}/oauth/token`, { method: 'POST', body })).json()).error).toBe(
    'invalid_client',
  );
});

test('a session id is no credential, and forwarding headers do not move the endpoints', async ({ apps }) => {
  const [{ id }] = await (await apps.device().signUp()).devices();
  const stranger = apps.device({ 'x-forwarded-host': 'evil.example', 'x-forwarded-proto': 'https' });
  stranger.cookies.set('scanpass_oidc', id);
  const { url } = await apps.shop.begin();
  expect((await follow(stranger, withQuery(url, { prompt: 'none' }))).searchParams.get('error')).toBe('login_required');
  expect((await stranger.get('/.well-known/openid-configuration')).body.token_endpoint).toBe(`${apps.url}/oauth/token`);
});

test('prompt=login needs a new login, which may be by someone else', async ({ apps, open }) => {
  const [first, second] = [await apps.device().signUp(), await apps.device().signUp()];
  const page = await withCookies(await open(), first);
  const { verifier, url } = await apps.shop.begin();
  await page.goto(withQuery(url, { prompt: 'login consent' }).href);
  await page.goto(apps.url + new URL(page.url()).searchParams.get('return_to'));
  await button(page, 'Use a password instead').click();
  await fillSignIn(page, second.username);
  await page.waitForURL(/\/callback\?/);
  expect((await apps.shop.finish(new URL(page.url()), verifier)).claims()).toMatchObject({
    sub: second.user.id,
    amr: ['pwd'],
  });
});

test('a television gets the TV page as its login, and form_post reaches the app', async ({ apps, site, open }) => {
  const [owner, tv] = [await apps.device().signUp(), await open(TV)];
  const { url } = await apps.shop.begin();
  await tv.goto(withQuery(url, { response_mode: 'form_post' }).href);
  await expect(tv).toHaveURL(/\/tv\?/);
  const code = codeIn(await readQrCode(tv));
  expect((await owner.scan(code)).body.app).toEqual({ client_id: 'shop', name: 'Shop', reverse: true });
  const posted = tv.waitForRequest(`${site.url}/callback`);
  await owner.confirm(code);
  expect((await posted).postData()).toMatch(/^code=/);
});

test('however a session ends, its tokens end and the app is told, even if it was down', async ({ apps, site }) => {
  const { scanpass } = apps.shop;
  const keys = createRemoteJWKSet(new URL(`${apps.url}/oauth/jwks`));
  const owner = await apps.device().signUp();
  const endings = [
    (device) => device.delete('/api/session'),
    () => owner.delete('/api/sessions'),
    async () => {
      site.down = true;
      await owner.delete('/api/account', { password: PASSWORD });
      await expect.poll(() => apps.output).toContain('An app could not be told of a logout');
      site.down = false;
    },
  ];
  for (const [index, end] of endings.entries()) {
    const device = await apps.device().logInBy(owner);
    const tokens = await apps.logIn(device);
    await end(device);
    expect(await refusalOf(oidc.fetchUserInfo(scanpass, tokens.access_token, owner.user.id))).not.toBe('accepted');
    expect(await refusalOf(oidc.refreshTokenGrant(scanpass, tokens.refresh_token))).toBe('invalid_grant');
    await expect.poll(() => site.notices).toHaveLength(index + 1);
    const { payload } = await jwtVerify(site.notices[index], keys, {
      issuer: apps.url,
      audience: 'shop',
      typ: 'logout+jwt',
    });
    expect(payload).toMatchObject({
      sub: owner.user.id,
      sid: tokens.claims().sid,
      events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
    });
  }
});

test('an app logs the user out at once with its ID token, and only after asking without it', async ({
  apps,
  site,
  open,
}) => {
  const logoutUrl = (parameters) =>
    oidc.buildEndSessionUrl(apps.shop.scanpass, {
      post_logout_redirect_uri: `${site.url}/`,
      state: 'a b',
      ...parameters,
    });
  const owner = await apps.device().signUp();
  const { id_token } = await apps.logIn(owner);
  for (const wrong of [
    { id_token_hint: `${id_token.slice(0, -4)}AAAA` },
    { id_token_hint: id_token, post_logout_redirect_uri: 'https://other.example/' },
  ]) {
    expect((await owner.get(logoutUrl(wrong))).status).toBe(400);
  }
  expect(await owner.isSignedIn()).toBe(true);
  expect((await follow(owner, logoutUrl({ id_token_hint: id_token }))).href).toBe(`${site.url}/?state=a+b`);
  expect(await owner.isSignedIn()).toBe(false);

  const page = await withCookies(await open(PHONE), await owner.signInAs(owner));
  await page.goto(logoutUrl({}).href);
  await expect(heading(page)).toHaveText('Sign out?');
  await inspect(page, 'openid-sign-out');
  expect(await owner.isSignedIn()).toBe(true);
  await button(page, 'Sign out').click();
  await expect(page).toHaveURL(`${site.url}/?state=a+b`);
  expect(await owner.isSignedIn()).toBe(false);
});

test('a refresh survives kill -9, and a revocation by another process holds at the next request', async ({ apps }) => {
  const { scanpass } = apps.shop;
  const owner = await apps.device().signUp();
  const first = await apps.logIn(owner);
  const second = await oidc.refreshTokenGrant(scanpass, first.refresh_token);
  await apps.kill().then(() => apps.start());
  const third = await oidc.refreshTokenGrant(scanpass, second.refresh_token);
  const standings = async () => [
    await refusalOf(oidc.fetchUserInfo(scanpass, third.access_token, owner.user.id)),
    await owner.isSignedIn(),
  ];
  expect(await standings()).toEqual(['accepted', true]);

  await scanpassCommand(apps, ['user', 'disable', owner.username]);
  expect(await standings()).toEqual(['401', false]);
  expect(await refusalOf(oidc.refreshTokenGrant(scanpass, third.refresh_token))).toBe('invalid_grant');
});

test('an app can offer a choice of account, and a request that is gone leads back to it', async ({
  apps,
  site,
  open,
}) => {
  const owner = await apps.device().signUp({ nick: 'Mei' });
  const page = await withCookies(await open(PHONE), owner);
  const { verifier, url } = await apps.shop.begin();
  await page.goto(withQuery(url, { prompt: 'select_account' }).href);
  const choiceUrl = page.url();
  await inspect(page, 'openid-choice');
  await page.getByRole('link', { name: 'Continue as Mei' }).click();
  await page.waitForURL(/\/callback\?/);
  expect((await apps.shop.finish(new URL(page.url()), verifier)).claims().sub).toBe(owner.user.id);

  await page.goto(choiceUrl);
  await inspect(page, 'openid-late');
  await page.getByRole('link', { name: 'Back to Shop' }).click();
  await expect(page).toHaveURL(`${site.url}/`);
});
