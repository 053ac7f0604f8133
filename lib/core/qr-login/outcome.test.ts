import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { normalizeDigits } from './login-keys';

const NOTHING_ELSE = { signed_out: true, other_devices: 0, passkeys: 0, profile_changed: false };

describeEachDatabase('what became of a code', (fresh) => {
  async function start(more) {
    const settings = { ...(await fresh()), ...more };
    let server = await startInProcess(settings);
    const { device, folder } = server;
    const restart = async () => {
      await server.services.close();
      server = await startInProcess(settings, folder);
    };
    return { device, restart, screen: device(), owner: await device().signUp() };
  }

  test('the phone is told each step, and only its own account is', async () => {
    const { device, screen, owner } = await start();
    const code = await screen.newCode();
    const states = [];
    for (const step of [
      () => 0,
      () => owner.scan(code),
      () => owner.confirm(code),
      () => screen.claim(code),
      () => screen.delete('/api/session'),
    ]) {
      await step();
      states.push((await owner.outcomeOf(code)).state);
    }
    expect(states).toEqual(['waiting', 'scanned', 'confirmed', 'signed_in', 'signed_out']);
    expect(await (await device().signUp()).outcomeOf(code)).toEqual({ state: 'taken' });
  });

  test('a held read ends when the screen claims', async () => {
    const { screen, owner } = await start();
    const code = await screen.newCode();
    await owner.approve(code);
    const held = owner.outcomeOf(code, '?after=confirmed');
    await owner.outcomeOf(code);
    await screen.claim(code);
    expect((await held).state).toBe('signed_in');
  });

  test.for([0, 1, 2])('a screen that leaves after %i steps of the phone lets nobody in', async (steps) => {
    const { screen, owner } = await start();
    const code = await screen.newCode();
    for (const step of [owner.scan, owner.confirm].slice(0, steps)) await step(code);
    expect(outcome(await screen.leave({ ...code, secret: 'photographed' }))).toBe('403 forbidden');
    expect([await screen.leave(code), await screen.leave(code)].map(outcome)).toEqual(['204', '204']);
    expect([await owner.confirm(code), await screen.claim(code)].map(outcome)).toEqual(
      Array(2).fill('409 wrong_state'),
    );
    expect([(await screen.status(code)).body.state, await owner.outcomeOf(code)]).toEqual([
      'cancelled',
      { state: 'screen_left' },
    ]);
  });

  test('leaving after a claim signs out only a screen that says that it never got the answer', async () => {
    const { device, screen, owner } = await start();
    const { code } = await screen.logInBy(owner);
    expect([outcome(await screen.leave(code)), await screen.isSignedIn()]).toEqual(['204', true]);
    expect([outcome(await screen.leave(code, '?unclaimed=1')), await screen.isSignedIn()]).toEqual(['204', true]);
    expect([outcome(await device().leave(code, '?unclaimed=1')), await screen.isSignedIn()]).toEqual(['204', false]);
  });

  test('after a restart, Confirm, the claim and the undo give their first answers for ten minutes', async () => {
    const { device, restart, screen, owner } = await start();
    const code = await screen.newCode({ callback: '/account?phone', return_to: '/account?screen' });
    const confirmed = await owner.approve(code);
    const claimed = (await device().claim(code)).body;
    await restart();
    skipSeconds(590);
    expect((await owner.confirm(code)).body).toEqual(confirmed);
    expect((await screen.claim(code)).body).toMatchObject({ user: claimed.user, redirect: '/account?screen' });
    expect(outcome(await screen.claim({ ...code, secret: 'photographed' }))).toBe('403 forbidden');
    expect(await owner.devices()).toHaveLength(2);

    await screen.ok('PATCH', '/api/account', { nick: 'Changed' });
    await device().letInBy(screen);
    const taken_back = { ...NOTHING_ELSE, other_devices: 1, profile_changed: true };
    expect([(await owner.revoke(code)).body, (await owner.revoke(code)).body]).toEqual([
      { taken_back },
      { taken_back },
    ]);
    expect(await owner.outcomeOf(code)).toEqual({ state: 'undone', taken_back });
    expect([await owner.confirm(code), await screen.claim(code)].map(outcome)).toEqual(Array(2).fill('410 expired'));
    const kinds = (await owner.ok('GET', '/api/account/activity')).activity.map(({ kind }) => kind);
    expect(kinds.filter((kind) => kind !== 'signed_in').sort()).toEqual(['login_undone', 'profile_changed']);
  });

  test('so do Continue and "Not you?", but for no other phone', async () => {
    const { device, restart, owner } = await start();
    const code = await owner.offer({ callback: '/account?phone' });
    const [phone, body] = [device(), { phone_token: 'a secret of this phone alone' }];
    const first = await device().redeem(code, body);
    expect((await device().redeem(code, body)).body).toEqual(first.body);
    await restart();
    expect(outcome(await device().redeem(code))).toBe('410 expired');
    expect([(await phone.redeem(code, body)).body, await phone.isSignedIn()]).toEqual([first.body, true]);
    expect((await owner.get(`/api/reverse/${code.auth_code}`, bearer(code.secret))).body.state).toBe('redeemed');
    expect(await owner.devices()).toHaveLength(2);
    expect((await owner.answer(code, 'revoke')).body.taken_back).toEqual(NOTHING_ELSE);
    expect([outcome(await phone.redeem(code, body)), await phone.isSignedIn()]).toEqual(['410 expired', false]);
  });

  test('a phone that continues twice at once gets one session', async () => {
    const { device, owner } = await start();
    const [code, body] = [await owner.offer(), { phone_token: 'a secret of this phone alone' }];
    expect((await Promise.all([device().redeem(code, body), device().redeem(code, body)])).map(outcome)).toEqual([
      '200',
      '200',
    ]);
    expect(await owner.devices()).toHaveLength(2);
  });

  test('the device list keeps the undo of a pairing after its phone has signed in by its new passkey', async () => {
    const { device, owner } = await start(WITH_PASSKEYS);
    const authenticator = new Authenticator(WITH_PASSKEYS.PUBLIC_URL);
    const phone = await device().pairWith(owner);
    await authenticator.addTo(phone);
    await authenticator.signIn(phone);
    const undoable = async (who) => (await who.ok('GET', '/api/sessions')).undoable;
    const [{ id, ...shown }] = await undoable(owner);
    expect(shown).toMatchObject({ via: 'paired', signed_in: false });
    expect((await owner.devices()).map(({ passkeys }) => passkeys.length)).toEqual([1, 0]);

    const [tv, stranger] = [await device().logInBy(owner), await device().signUp()];
    const undo = (who) => who.post(`/api/sessions/${id}/undo`);
    expect(await undoable(tv)).toEqual([]);
    expect([await undo(tv), await undo(phone), await undo(stranger)].map(outcome)).toEqual([
      '403 sign_in_required',
      '403 recently_paired',
      '404 not_found',
    ]);
    expect((await undo(owner)).body.taken_back).toEqual({
      ...NOTHING_ELSE,
      signed_out: false,
      other_devices: 1,
      passkeys: 1,
    });

    const [ofTv] = await undoable(owner);
    skipSeconds(601);
    expect([await undoable(owner), outcome(await owner.post(`/api/sessions/${ofTv.id}/undo`))]).toEqual([
      [],
      '410 expired',
    ]);
  });

  test('a phone that changed the name cannot take the undo away by signing out', async () => {
    const { device, owner } = await start();
    for (const nick of [undefined, 'Changed']) {
      const stranger = await device().letInBy(owner);
      await stranger.ok('PATCH', '/api/account', { nick });
      await stranger.delete('/api/session');
      expect((await owner.ok('GET', '/api/sessions')).undoable).toHaveLength(nick ? 1 : 0);
    }
  });

  test('the form cancels what a lost Confirm approved, and confirms only as the account that it showed', async () => {
    const { device, screen, owner } = await start();
    const code = await screen.newCode();
    const post = (who, answer) =>
      who.fetch(`/api/qr/${code.key}/form`, { method: 'POST', body: `answer=${answer}&user=${owner.user.id}` });
    await post(await device().signUp(), 'confirm');
    expect((await screen.status(code)).body.state).toBe('waiting');
    await post(owner, 'confirm');
    await screen.claim(code);
    await post(owner, 'cancel');
    expect([(await owner.outcomeOf(code)).state, await screen.isSignedIn()]).toEqual(['undone', false]);
  });

  test('asking after a reverse login whose screen is signed out cancels it', async () => {
    const { device, screen, owner } = await start();
    const code = await (await screen.logInBy(owner)).offer();
    await owner.revoke(screen.code);
    expect((await device().get(`/api/reverse/${code.auth_code}`, bearer(code.secret))).body.state).toBe('cancelled');
  });
});

test('a sign-in through a provider is nobody’s to undo', async () => {
  const { device, services } = await startInProcess();
  const owner = await device().signUp();
  const { id } = (await (await device().signInAs(owner)).devices()).find(({ current }) => current);
  await services.db
    .updateTable('sessions')
    .set({ via: 'provider', code_id: 'its state' })
    .where('id', '=', id)
    .execute();
  expect([
    (await owner.ok('GET', '/api/sessions')).undoable,
    outcome(await owner.post(`/api/sessions/${id}/undo`)),
  ]).toEqual([[], '404 not_found']);
});

test('the two digits may be typed in any script, and a wrong pair gets the same answer twice', async () => {
  const { device } = await startInProcess({ NUMBER_MATCH: 'always' });
  const [screen, phone] = [device(), await device().signUp()];
  const [right, wrong] = [await screen.newCode(), await screen.newCode()];
  for (const code of [right, wrong]) await phone.scan(code);
  const { number } = (await screen.status(right)).body;
  const arabic = number.replace(/\d/g, (digit) => '٠١٢٣٤٥٦٧٨٩'[digit]);
  expect(outcome(await phone.confirm(right, { number: `\u200f${arabic}` }))).toBe('200');
  const guess = () => phone.confirm(wrong, { number: 'no' });
  expect([await guess(), await guess()].map(outcome)).toEqual(Array(2).fill('400 wrong_number'));

  const systems = Intl.supportedValuesOf('numberingSystem').filter((name) => name !== 'hanidec');
  fc.assert(
    fc.property(fc.constantFrom(...systems), fc.integer({ min: 10, max: 99 }), (numberingSystem, value) => {
      expect(normalizeDigits(value.toLocaleString('en', { numberingSystem }))).toBe(String(value));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
