// Honest owners who must have a way on.

import { SignJWT } from 'jose';
import { expect, test, vi } from 'vitest';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { bearer, IPHONE, outcome, PASSWORD, tally, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { startForOperators } from '@/lib/tooling/testing/operator';

test("strangers' wrong passwords do not stop a signed-in owner", async () => {
  const { device } = await startForOperators();
  const owner = await device('203.0.113.0').signUp();
  await tally(30, (index) =>
    device(`203.0.113.${index % 3}`).post('/api/session', { username: owner.username, password: 'a guess' }),
  );
  expect(outcome(await owner.post('/api/session/check', { password: PASSWORD }))).toBe('204');
  expect(
    outcome(await owner.post('/api/account/password', { current_password: PASSWORD, new_password: PASSWORD })),
  ).toBe('204');
});

test('new sessions bring an intruder no new guesses', async () => {
  const { device } = await startForOperators(WITH_PASSKEYS);
  const key = new Authenticator();
  await key.addTo(await device().pairWith(await device().signUp()));
  const guess = async () => {
    const browser = device();
    await key.signIn(browser);
    return browser.post('/api/session/check', { password: 'a guess' });
  };
  expect(await tally(12, guess)).toEqual({ '401 wrong_credentials': 10, '429 rate_limited': 2 });
});

test('a short session silences no later mail', async () => {
  const { device, withEmail, smtp, settled } = await startWithMail({ NUMBER_MATCH: 'never' });
  const owner = await withEmail('mei@example.com');
  await device('2001:db8:1::1').logInBy(owner, { stay: false });
  await device('2001:db8:2::1').signInAs(owner);
  await settled();
  expect(smtp.mails).toHaveLength(2);
});

test('a counter that falls is accepted from a synced passkey and refused from any other, and both are audited', async () => {
  const { device, program, services } = await startForOperators(WITH_PASSKEYS);
  const warn = vi.spyOn(services.log, 'warn');
  const key = new Authenticator();
  await key.signUp(device());
  const statuses = [];
  for (const faults of [{ counter: 3 }, { counter: 0 }, { counter: 0, synced: true }, { counter: 0, synced: true }]) {
    statuses.push((await key.signIn(device(), faults)).status);
  }
  expect(statuses).toEqual([200, 401, 200, 200]);
  const { entries } = await program.ok('GET', '/api/admin/audit?action=passkey.counter_fell');
  expect(entries.map(({ detail }) => detail.accepted)).toEqual([true, false]);
  expect(warn.mock.calls).toEqual([[expect.objectContaining({ stored: 3 }), expect.stringContaining('counter')]]);
});

test('a user whom only an issuer knows is not offered an email that they could not confirm', async () => {
  const issuer = { issuer: 'https://app.example', secret: 's'.repeat(32) };
  const { device, shop, services } = await startWithMail({ config: { issuers: [issuer] } });
  const token = await new SignJWT({ iss: issuer.issuer, sub: '1', aud: services.settings.PUBLIC_URL })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('5m')
    .sign(Buffer.from(issuer.secret));
  const offers = async (phone) => [
    (await phone.scan(await device().newCode({ client_id: 'shop', scope: 'email' }))).body.asks_email,
    (await shop.begin(await device().logInBy(phone), { scope: 'openid email' })).pathname,
  ];
  expect(await offers(device('127.0.0.1', bearer(token)))).toEqual([undefined, '/callback']);
  expect(await offers(await device().signUp())).toEqual([true, '/email']);
});

test('a phone whose IPv6 prefix changes gets one mail, and the owner can turn them off', async () => {
  const { device, withEmail, smtp, settled } = await startWithMail();
  const owner = await withEmail('mei@example.com');
  const mailsAfter = async (addresses, userAgent = IPHONE) => {
    for (const address of addresses) await device(address, { 'user-agent': userAgent }).signInAs(owner);
    await settled();
    return smtp.mails.length;
  };
  expect(await mailsAfter(['2001:db8:1:1::1', '2001:db8:1:2::1', '2001:db8:2:1::1'])).toBe(1);
  expect(smtp.mails[0].link).toMatch(/\/account\/secure$/);
  expect(await mailsAfter(['2001:db8:3::1'], WINDOWS_CHROME)).toBe(2);
  await owner.delete('/api/sessions');
  expect(await mailsAfter(['2001:db8:1:1::1'])).toBe(3);

  const turnOff = () => owner.call('PUT', '/api/account/notifications', { network_mails: false });
  expect((await turnOff()).body.network_mails).toBe(false);
  expect(await mailsAfter(['203.0.113.1'])).toBe(3);
  skipSeconds(301);
  expect(outcome(await turnOff())).toBe('403 check_required');
});
