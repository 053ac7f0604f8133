import { bearer, eventsOf, IPHONE, outcome, PASSWORD } from '../../lib/tooling/testing/device';
import { expect, test as base } from '../support/fixtures';

const HOME = { 'x-forwarded-for': '203.0.113.5' };

const test = base.extend({
  owner: async ({ scanpass }, use) => use(await scanpass.device(HOME).signUp({ nick: 'Mei' })),
  tv: async ({ scanpass, owner }, use) => use(await scanpass.device(HOME).logInBy(owner)),
  phone: ({ scanpass }, use) => use(scanpass.device({ 'user-agent': IPHONE, ...HOME })),
});

const stateOf = async (tv, code) =>
  (await tv.ok('GET', `/api/reverse/${code.auth_code}`, undefined, bearer(code.secret))).state;

test('the phone gets a session of its own, once, and the TV learns which phone it was', async ({
  scanpass,
  tv,
  phone,
}) => {
  const code = await tv.offer({ callback: 'https://shop.example/checkout/42?a=b%20c&d#pay' });
  expect(code).toMatchObject({
    state: 'waiting',
    expires_in: expect.closeTo(120, -1),
    qr_url: `${scanpass.url}/reverse/${code.auth_code}`,
  });
  const events = eventsOf(await tv.fetch(`/api/reverse/${code.auth_code}/events`, { headers: bearer(code.secret) }));
  await events.next();

  expect((await phone.redeem(code)).body).toEqual({ redirect: 'https://shop.example/checkout/42?a=b%20c&d#pay' });
  expect((await events.next()).value.data).toMatchObject({
    state: 'redeemed',
    phone: { device: 'Safari · iPhone', address: '203.0.113.5' },
  });
  expect((await events.next()).done).toBe(true);
  expect((await phone.get('/api/session')).body).toMatchObject({ via: 'reverse', user: tv.user });
  expect(await phone.devices()).toHaveLength(3);
  for (const again of [phone, scanpass.device(HOME)]) expect(outcome(await again.redeem(code))).toBe('410 expired');
});

test('20 racing redeems give one session', async ({ scanpass, tv }) => {
  const code = await tv.offer();
  const phones = Array.from({ length: 20 }, () => scanpass.device(HOME));
  const outcomes = (await Promise.all(phones.map((phone) => phone.redeem(code)))).map(outcome);
  expect(outcomes.sort()).toEqual(['200', ...Array(19).fill('410 expired')]);
  expect(phones.filter(({ cookies }) => cookies.size > 0)).toHaveLength(1);
  expect((await tv.devices()).filter(({ via }) => via === 'reverse')).toHaveLength(1);
});

test('a reverse-login session can neither approve, start a reverse login nor manage', async ({
  scanpass,
  tv,
  phone,
}) => {
  await phone.redeem(await tv.offer());
  const answers = [
    await phone.scan(await scanpass.device(HOME).newCode()),
    await phone.post('/api/reverse'),
    await phone.delete('/api/sessions'),
    await phone.post('/api/account/password', { current_password: PASSWORD, new_password: PASSWORD }),
    await phone.delete('/api/account', { password: PASSWORD }),
  ];
  expect(answers.map(outcome)).toEqual(Array(5).fill('403 sign_in_required'));
  expect(outcome(await scanpass.device(HOME).post('/api/reverse'))).toBe('401 unauthenticated');
});

test('a callback off the list is refused before the code is spent', async ({ tv, phone }) => {
  const [open, fixed] = [await tv.offer(), await tv.offer({ callback: '/account?fixed' })];
  for (const callback of [
    '//other.example',
    '/\\other.example',
    'javascript:alert(1)',
    'https://shop.example.other.example',
  ]) {
    const answers = [
      await tv.post('/api/reverse', { callback }),
      await phone.redeem(open, { callback }),
      await phone.redeem(fixed, { callback }),
    ];
    expect(answers.map(outcome)).toEqual(Array(3).fill('400 invalid_callback'));
  }
  expect((await phone.redeem(open, { callback: 'shop://pay/42?x=1#y' })).body.redirect).toBe('shop://pay/42?x=1#y');
  expect((await phone.redeem(fixed, { callback: 'shop://pay/42' })).body.redirect).toBe('/account?fixed');
});

test('a code dies with the session that made it', async ({ tv, phone }) => {
  const codes = [await tv.offer(), await tv.offer({ confirm: true })];
  await tv.delete('/api/session');
  for (const code of codes) {
    expect((await phone.get(code.qr_url)).body).toMatch(/<h1[^>]*>This code has expired/);
    expect(outcome(await phone.redeem(code))).toBe('410 expired');
  }
});

test('a phone signed in as the same user keeps its session, which the TV cannot end', async ({ owner, tv }) => {
  const code = await tv.offer();
  expect((await owner.redeem(code)).headers.has('set-cookie')).toBe(false);
  expect(await stateOf(tv, code)).toBe('redeemed');
  expect(outcome(await tv.answer(code, 'revoke'))).toBe('403 forbidden');
  expect((await owner.get('/api/session')).body.via).toBe('password');
});

test('with confirm, the TV approves first, and only the phone that asked can finish', async ({
  scanpass,
  tv,
  phone,
}) => {
  const code = await tv.offer({ confirm: true });
  const other = scanpass.device(phone.headers);
  expect(outcome(await tv.answer(code, 'approve'))).toBe('409 wrong_state');
  for (let ask = 0; ask < 2; ask++) expect(outcome(await phone.redeem(code))).toBe('202');
  expect(await phone.isSignedIn()).toBe(false);
  expect(outcome(await phone.answer({ ...code, secret: code.auth_code }, 'approve'))).toBe('403 forbidden');
  expect((await tv.answer(code, 'approve')).body).toMatchObject({
    state: 'approved',
    phone: { address: '203.0.113.5' },
  });
  expect(outcome(await other.redeem(code))).toBe('409 already_scanned');
  expect(outcome(await phone.redeem(code))).toBe('200');
  expect([await phone.isSignedIn(), await other.isSignedIn()]).toEqual([true, false]);
});

test('the TV can refuse a phone before, and sign it out after', async ({ tv, phone }) => {
  const refused = await tv.offer({ confirm: true });
  await phone.redeem(refused);
  expect(outcome(await tv.answer(refused, 'cancel'))).toBe('200');
  expect((await phone.redeem(refused)).body).toMatchObject({ code: 'expired', state: 'cancelled' });

  const regretted = await tv.offer();
  await phone.redeem(regretted);
  expect(outcome(await tv.answer(regretted, 'revoke'))).toBe('200');
  expect([await phone.isSignedIn(), await tv.isSignedIn()]).toEqual([false, true]);
});

test('revoking a TV ends the sessions from its reverse logins; signing it out does not', async ({
  scanpass,
  owner,
  tv,
  phone,
}) => {
  const [otherTv, otherPhone] = [await scanpass.device(HOME).logInBy(owner), scanpass.device(HOME)];
  await phone.redeem(await tv.offer());
  await otherPhone.redeem(await otherTv.offer());
  await otherTv.delete('/api/session');
  await owner.delete(`/api/sessions/${(await tv.devices()).find(({ current }) => current).id}`);
  expect([await phone.isSignedIn(), await otherPhone.isSignedIn()]).toEqual([false, true]);
});

test('a scene gives the callback and confirm, and a caller adds parameters', async ({ scanpass, tv, phone }) => {
  const code = await tv.ok(
    'POST',
    '/api/reverse',
    { scene: 'checkout', confirm: false, params: { order: 42, note: 'a&b #梅' } },
    { 'accept-language': 'zh' },
  );
  expect(code.scene).toEqual({ name: 'checkout', title: '在手机上付款' });
  expect(outcome(await phone.redeem(code))).toBe('202');
  await tv.answer(code, 'approve');
  expect((await phone.redeem(code)).body.redirect).toBe(
    'https://shop.example/checkout/?from=tv%20app&order=42&note=a%26b+%23%E6%A2%85#pay',
  );

  expect((await scanpass.device(HOME).redeem(await tv.offer({ scene: 'support' }))).body.redirect).toBe(
    'https://help.example/chat',
  );
  expect(outcome(await tv.post('/api/reverse', { callback: 'https://help.example/chat' }))).toBe(
    '400 invalid_callback',
  );
  for (const [body, detail] of [
    [{ scene: 'constructor' }, 'scene must be one of: account, checkout, support.'],
    [{ scene: 'checkout', params: { from: 'x' } }, 'params may not set "from": the callback fixes it.'],
    [{ params: { order: '1' } }, 'params needs a scene or a callback.'],
  ]) {
    expect((await tv.post('/api/reverse', body)).body).toMatchObject({ code: 'invalid_request', detail });
  }
});
