import { expect, test } from 'vitest';
import { maxAgeOf } from '@/lib/platform/http/page-links';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, startWithApps } from '@/lib/tooling/testing/oauth';

const now = () => Math.floor(Date.now() / 1000);
const takeCookies = (browser, other) => other.cookies.forEach((value, name) => browser.cookies.set(name, value));
const linksOf = (page) =>
  [...page.matchAll(/<a [^>]*href="([^"]*)"[^>]*>([^<]*)/g)].map(([, href, label]) => ({
    href: href.replaceAll('&#38;', '&'),
    label: label.trim(),
  }));

test.for([
  [{ prompt: 'login' }, 0.2, 0],
  [{ max_age: '0' }, 0.2, 0],
  [{ max_age: '60' }, 61, 60],
])('%j, begun with no cookie, is not met by a session that is %s s old', async ([query, age, maxAge]) => {
  const { shop, device } = await startWithApps();
  skipSeconds(0);
  const [owner, browser] = [await device().signUp(), device()];
  skipSeconds(age);
  const login = await shop.begin(browser, query);
  expect(maxAgeOf(login.searchParams.get('return_to'))).toBe(maxAge);
  takeCookies(browser, owner);

  const again = await shop.resume(browser, login);
  expect([again.pathname, again.searchParams.get('prompt')]).toEqual(['/login', 'login']);
  skipSeconds(5);
  await browser.signInAs(owner);
  expect((await shop.finish(await shop.resume(browser, again))).claims.auth_time).toBe(now());
});

test('max_age is met by a login that is recent enough, and by a new one however long the redirect back takes', async () => {
  const { shop, device } = await startWithApps();
  const [owner, browser, slow] = [await device().signUp(), device(), device()];
  skipSeconds(30);
  const login = await shop.begin(browser, { max_age: '60' });
  takeCookies(browser, owner);
  expect((await shop.resume(browser, login)).host).toBe('shop.example');

  const strict = await shop.begin(slow, { max_age: '1' });
  await slow.signInAs(owner);
  skipSeconds(5);
  expect((await shop.resume(slow, strict)).host).toBe('shop.example');
});

test('a reverse-login session inherits auth_time, so it cannot pass for a new login', async () => {
  const { shop, device } = await startWithApps();
  skipSeconds(0);
  const tv = await device().logInBy(await device().signUp());
  const provedAt = now();
  skipSeconds(600);
  const phone = device();
  const login = await shop.begin(phone, { prompt: 'login' });
  await phone.redeem(await tv.offer());

  expect((await shop.resume(phone, login)).pathname).toBe('/login');
  expect((await shop.begin(phone, { max_age: '300' })).pathname).toBe('/login');
  expect((await shop.logIn(phone)).claims).toMatchObject({ amr: ['reverse'], auth_time: provedAt });
});

test('id_token_hint is held to whoever is signed in at the end', async () => {
  const { shop, device } = await startWithApps();
  const [named, other] = [await device().signUp(), await device().signUp()];
  const { id_token: id_token_hint } = await shop.logIn(named);
  const outcomeFor = async (browser, user) => {
    const login = await shop.begin(browser, { id_token_hint });
    await browser.signInAs(user);
    const { searchParams } = await shop.resume(browser, login);
    return searchParams.has('code') ? 'code' : searchParams.get('error');
  };
  expect(await outcomeFor(device(), other)).toBe('login_required');
  expect(await outcomeFor(other, other)).toBe('login_required');
  expect(await outcomeFor(other, named)).toBe('code');
});

test('prompt=select_account offers this account or another, and is not asked of someone who just signed in', async () => {
  const { shop, device } = await startWithApps();
  const [browser, other] = [await device().signUp({ nick: '<b>Mei' }), await device().signUp()];
  const choices = async () =>
    linksOf((await browser.get(await shop.begin(browser, { prompt: 'select_account' }))).body);

  const [stay] = await choices();
  expect(stay.label).toBe('Continue as &#60;b&#62;Mei');
  expect((await shop.finish(await shop.visit(browser, stay.href))).claims.sub).toBe(browser.user.id);

  const login = new URL((await choices())[1].href, browser.baseUrl);
  expect([login.pathname, login.searchParams.get('prompt')]).toEqual(['/login', 'login']);
  await browser.signInAs(other);
  expect((await shop.finish(await shop.resume(browser, login))).claims.sub).toBe(other.user.id);

  const newUser = device();
  const first = await shop.begin(newUser, { prompt: 'select_account consent' });
  await newUser.signInAs(other);
  expect((await shop.resume(newUser, first)).searchParams.has('code')).toBe(true);
});

test('a browser that only ever passes through on its way to apps has its cookie renewed', async () => {
  const { shop, device } = await startWithApps();
  const browser = await device().signUp();
  const first = browser.copy();
  skipSeconds(6600);
  await shop.begin(browser);
  await shop.begin(browser);
  skipSeconds(61);
  expect(await browser.isSignedIn()).toBe(true);
  expect(await first.isSignedIn()).toBe(false);
});

test.for([
  ['https://shop.example/callback', 'https://shop.example/'],
  ['com.example.shop:/callback', 'com.example.shop:/callback?error=login_required'],
])('a login page left open for over an hour leads back from %s to %s', async ([redirect_uri, href]) => {
  const declaration = { ...SHOP, redirect_uris: [redirect_uri] };
  const { app, device } = await startWithApps({ config: { apps: [declaration] } });
  const browser = device();
  const returnTo = (await app(declaration).begin(browser)).searchParams.get('return_to');
  skipSeconds(3601);
  await browser.signUp();

  for (const visitor of [browser, device()]) {
    expect(linksOf((await visitor.get(returnTo)).body)).toEqual([{ href, label: 'Back to Shop' }]);
  }
  const forged = await browser.get('/oauth/authorize/any?client_id=shop&redirect_uri=https://other.example/');
  expect(linksOf(forged.body)).toEqual([{ href: '/', label: 'Go to the start page' }]);
});

test("going straight back from the login page gives no token for another account than the hint's", async () => {
  const { shop, device } = await startWithApps();
  const [mei, bob] = [await device().signUp(), await device().signUp()];
  const login = await shop.begin(bob, { id_token_hint: (await shop.logIn(mei)).id_token });
  expect((await shop.resume(bob, login)).searchParams.get('error')).toBe('login_required');
});
