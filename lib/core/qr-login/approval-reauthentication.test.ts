import { describe, expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { IPHONE, outcome, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const [HOME, HOTEL, MOBILE] = ['198.51.100.7', '203.0.113.5', '192.0.2.9'];

/** Gives what the phone was told, and whether the screen's session lasts. */
async function logIn(phone, screen, stay) {
  const code = await screen.newCode();
  const { body: scan } = await phone.scan(code);
  await phone.ok('POST', `/api/qr/${code.key}/confirm`, { stay, number: (await screen.status(code)).body.number });
  return { ...scan, code, lasts: (await screen.claim(code)).body.expires_in === undefined };
}

describeEachDatabase('staying signed in', (fresh) => {
  test('is offered as the user last chose on that network, and nowhere else', async () => {
    const { device } = await startInProcess(await fresh());
    const phone = await device(HOME).signUp();
    const offered = async (address, stay) => (skipSeconds(1), (await logIn(phone, device(address), stay)).stay);
    // A sign-in there is no choice, and nor is a confirm that names none.
    expect([await offered(HOME), await offered(HOME, true), await offered(HOME, false), await offered(HOME)]).toEqual([
      undefined,
      undefined,
      true,
      false,
    ]);
    expect([await offered(HOTEL, false), await offered(HOTEL), await offered(MOBILE)]).toEqual([
      undefined,
      false,
      undefined,
    ]);
    const other = await device(HOME).signUp();
    expect((await logIn(other, device(HOME))).stay).toBeUndefined();
  });

  test('is forgotten with a login that is undone', async () => {
    const { device } = await startInProcess(await fresh());
    const phone = await device(HOME).signUp();
    await phone.revoke((await logIn(phone, device(HOTEL), true)).code);
    expect(await logIn(phone, device(HOTEL))).toMatchObject({ lasts: false, screen: { familiar: false } });
    expect((await logIn(phone, device(HOTEL))).stay).toBeUndefined();
  });

  test("with no answer, needs the phone's network or a familiar one, and no choice against it", async () => {
    const { device } = await startInProcess(await fresh());
    const phone = await device(HOME).signUp();
    const at = (address) => Object.assign(device(address), { cookies: phone.cookies });
    const lasts = async (phonesAddress, address, stay) => (await logIn(at(phonesAddress), device(address), stay)).lasts;
    expect([await lasts(MOBILE, HOME), await lasts(MOBILE, HOTEL), await lasts(MOBILE, MOBILE)]).toEqual([
      true,
      false,
      true,
    ]);
    expect([await lasts(HOTEL, HOTEL, false), await lasts(HOTEL, HOTEL), await lasts(HOTEL, HOTEL, true)]).toEqual([
      false,
      false,
      true,
    ]);
  });
});

describe('an IP address that many share', () => {
  const PROXIED = { PUBLIC_URL: 'https://login.example.com', TRUST_PROXY: '1', SIGNUP: 'open', LOG_LEVEL: 'silent' };
  const from = (address, more) => ({ 'x-forwarded-for': address, ...more });
  const SHARED = [
    ["Docker's", from('172.18.0.1')],
    ["Docker's, over IPv6", from('fd00:1::1')],
    ["a carrier's NAT", from('100.64.0.1')],
    ["a tunnel's", from('127.0.0.1')],
    ["Cloudflare's", from(HOME, { 'cf-connecting-ip': HOTEL })],
    ["Akamai's", from(HOME, { 'true-client-ip': HOTEL })],
    ["CloudFront's", from(HOME, { 'cloudfront-viewer-address': '2001:db8::1:46532' })],
  ];

  test.for(SHARED)('is no network, and never becomes familiar: %s', async ([, headers]) => {
    const { device } = await startInProcess(PROXIED);
    const phone = await device('127.0.0.1', { ...headers, 'user-agent': IPHONE }).signUp();
    const screen = () => device('127.0.0.1', { ...headers, 'user-agent': WINDOWS_CHROME });
    await logIn(phone, screen(), true);
    // Also when only the screen comes that way, as over IPv6.
    for (const scanner of [phone, Object.assign(device('127.0.0.1', from(MOBILE)), { cookies: phone.cookies })]) {
      const { stay, ...login } = await logIn(scanner, screen());
      expect(login).toMatchObject({
        needs_number: true,
        lasts: false,
        screen: { same_network: false, familiar: false },
      });
      expect(stay).toBeUndefined();
    }
    expect(outcome(await screen().redeem(await phone.offer()))).toBe('202');
  });

  test.for(SHARED)('does not pass for proximity: %s', async ([, headers]) => {
    const { device } = await startInProcess({ ...PROXIED, PROXIMITY: 'required' });
    const phone = await device('127.0.0.1', headers).signUp();
    expect(outcome(await phone.scan(await device('127.0.0.1', headers).newCode()))).toBe('403 too_far');
  });

  test.for([
    ['a LAN', PROXIED, from('192.168.1.5'), from('192.168.1.20')],
    [
      'a home behind a CDN',
      PROXIED,
      from(HOME, { 'cf-connecting-ip': HOME }),
      from(HOME, { 'cloudfront-viewer-address': `${HOME}:443` }),
    ],
    ['loopback', {}, {}, {}],
    ['loopback behind a proxy', { TRUST_PROXY: '1' }, from('127.0.0.1'), from('127.0.0.1')],
  ])('is not found in %s', async ([, settings, phones, screens]) => {
    const { device } = await startInProcess(settings);
    const phone = await device('127.0.0.1', phones).signUp();
    await logIn(phone, device('127.0.0.1', screens), true);
    expect(await logIn(phone, device('127.0.0.1', screens))).toMatchObject({
      needs_number: false,
      stay: true,
      screen: { same_network: true, familiar: true },
    });
  });
});
