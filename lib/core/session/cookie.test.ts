import { expect, test } from 'vitest';
import { outcome } from '@/lib/tooling/testing/device';
import { startInProcess } from '@/lib/tooling/testing/in-process';

const HTTPS = { PUBLIC_URL: 'https://127.0.0.1:3000' };
const [PLAIN, PREFIXED] = ['scanpass_session', '__Host-scanpass_session'];

test('on https, a cookie that a sibling host plants is ignored, whether or not the victim is signed in', async () => {
  const { device } = await startInProcess(HTTPS);
  const [planter, victim, visitor] = [await device().signUp(), await device().signUp(), device()];
  for (const browser of [victim, visitor])
    browser.cookies = new Map([[PLAIN, [...planter.cookies.values()][0]], ...browser.cookies]);
  expect((await victim.ok('GET', '/api/session')).user).toEqual(victim.user);
  expect(outcome(await visitor.get('/api/session'))).toBe('401 unauthenticated');
});

test('on https, the cookie has the prefixed name, and signing out takes it away', async () => {
  const browser = await (await startInProcess(HTTPS)).device().signUp();
  expect([await browser.isSignedIn(), [...browser.cookies.keys()]]).toEqual([true, [PREFIXED]]);
  await browser.delete('/api/session');
  expect(browser.cookies.size).toBe(0);
});

test("the other cookies that tie a flow to one browser can't be planted either", async () => {
  const providers = [{ type: 'qq', client_id: '1', client_secret: 's', server: 'http://127.0.0.1:1' }];
  const { device, services } = await startInProcess({ ...HTTPS, config: { providers }, LOG_LEVEL: 'silent' });
  const [browser, victim] = [device(), device()];
  await browser.redeem(await (await device().signUp()).offer({ confirm: true }));
  const state = new URL(
    (await browser.get('/api/auth/signin/qq?return_to=/link')).headers.get('location'),
  ).searchParams.get('state');
  expect([...browser.cookies.keys()].map((name) => name.slice(0, 20))).toEqual([
    '__Host-scanpass_phon',
    '__Host-scanpass_flow',
  ]);

  victim.cookies = new Map([...browser.cookies].map(([name, value]) => [name.replace('__Host-', ''), value]));
  const landingOf = async (one) =>
    new URL(
      (await one.get(`/api/auth/callback/qq?state=${state}`)).headers.get('location'),
      services.settings.PUBLIC_URL,
    );
  expect((await landingOf(browser)).searchParams.get('return_to')).toBe('/link');
  expect((await landingOf(victim)).searchParams.get('return_to')).toBe('/account');
});
