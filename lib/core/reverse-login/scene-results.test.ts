import { expect, test, vi } from 'vitest';
import { join } from '@/lib/core/groups/groups';
import { RATE_LIMITS } from '@/lib/platform/ephemeral-store/rate-limits';
import { bearer, eventsOf, outcome, tally } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';

const PAY = { title: 'Pay', callback: 'https://shop.example/pay#top', result_from: 'shop' };
const basic = ({ client_id, client_secret = '' }) => ({
  authorization: `Basic ${btoa(`${client_id}:${client_secret}`)}`,
});
const refIn = (url) => new URL(url).searchParams.get('scanpass_ref');

async function start(shop = SHOP) {
  const started = await startForOperators({ config: { apps: [shop, WIKI, TV_APP], scenes: { pay: PAY } } });
  const tv = await started.device().signUp();
  const scan = async (body = { scene: 'pay' }, phone = started.device()) => {
    const code = await tv.offer(body);
    const ref = refIn((await phone.redeem(code)).body.redirect);
    const path = `/api/reverse/${code.auth_code}`;
    return { code, ref, path, view: async () => (await tv.get(path, bearer(code.secret))).body };
  };
  const report = async (body, app = SHOP) =>
    outcome(await started.device().post('/api/scene-results', body, basic(app)));
  const read = (ref, app = SHOP) => started.device().get(`/api/scene-results/${ref}`, basic(app));
  return { ...started, tv, scan, report, read };
}

test('the stream carries each new result, and ends with done', async () => {
  const { tv, scan, report } = await start();
  const { code, ref, path } = await scan();
  const stream = await tv.fetch(`${path}/events`, { headers: bearer(code.secret) });
  const reports = [
    { outcome: 'failed', message: 'Declined' },
    { outcome: 'done', message: 'Paid' },
  ];
  const seen = [];
  for await (const { data } of eventsOf(stream)) {
    if (!data) continue;
    seen.push([data.state, data.awaits_result, data.result]);
    if (seen.length <= reports.length) await report({ ref, ...reports[seen.length - 1] });
  }
  expect(seen).toEqual([
    ['redeemed', true, undefined],
    ['redeemed', true, reports[0]],
    ['redeemed', false, reports[1]],
  ]);
});

test('a repeat is harmless, done is final, and the overview counts the last result once', async () => {
  const { scan, report, program } = await start();
  const [paid, declined] = [await scan(), await scan()];
  for (const result of ['failed', 'failed', 'done', 'done', 'failed']) {
    expect(await report({ ref: paid.ref, outcome: result })).toBe('204');
  }
  await Promise.all([1, 2, 3].map(() => report({ ref: declined.ref, outcome: 'failed' })));
  expect(await paid.view()).toMatchObject({ version: 4, result: { outcome: 'done' } });
  expect((await program.ok('GET', '/api/admin/overview')).totals).toMatchObject({ confirmed: 2, done: 1, failed: 1 });
});

test("only the scene's app can report, and only by the reference that the phone got", async () => {
  const { device, scan, report } = await start();
  const { code, ref, view } = await scan();
  const done = { ref, outcome: 'done' };
  expect(outcome(await device().post('/api/scene-results', done))).toBe('401 unauthenticated');
  expect(await report(done, { ...SHOP, client_secret: 'wrong' })).toBe('401 unauthenticated');
  expect(await report(done, TV_APP)).toBe('401 unauthenticated');
  expect(await report(done, WIKI)).toBe('403 forbidden');
  for (const guess of [ref.split('.')[0], `${ref}x`, code.auth_code, code.secret, '']) {
    expect(await report({ ...done, ref: guess })).toBe('410 expired');
  }
  expect(await report({ ...done, outcome: 'paid' })).toBe('400 invalid_request');
  expect(await report({ ...done, message: 'x'.repeat(201) })).toBe('400 invalid_request');
  expect((await view()).result).toBeUndefined();
  for (const auth_code of [ref, ...ref.split('.')])
    expect((await device().redeem({ auth_code })).status).toBeGreaterThan(400);
});

test('a screen cannot choose the reference, and never sees it', async () => {
  const { tv, scan, services } = await start();
  expect(outcome(await tv.post('/api/reverse', { scene: 'pay', params: { scanpass_ref: 'mine' } }))).toBe(
    '400 invalid_request',
  );
  const { code, ref, view } = await scan();
  expect(
    JSON.stringify([code, await view(), await services.db.selectFrom('sessions').selectAll().execute()]),
  ).not.toContain(ref.split('.')[1]);
});

test('a payment of 15 minutes arrives, though the undo ends after 10, and the wait after 30', async () => {
  const { tv, scan, report } = await start();
  const [slow, lost] = [await scan(), await scan()];
  skipSeconds(15 * 60);
  expect(await report({ ref: slow.ref, outcome: 'done' })).toBe('204');
  expect(await slow.view()).toMatchObject({ result: { outcome: 'done' }, undo_expires_in: 0 });
  expect(outcome(await tv.answer(slow.code, 'revoke'))).toBe('410 expired');
  skipSeconds(15 * 60 + 1);
  expect(await report({ ref: lost.ref, outcome: 'done' })).toBe('410 expired');
});

test('result_from must name an app that can report', async () => {
  const { program } = await start();
  for (const result_from of ['nobody', 'tv']) {
    const { body } = await program.call('PUT', '/api/admin/scenes/other', { ...PAY, result_from });
    expect(body).toMatchObject({ code: 'invalid_request', field: 'result_from' });
  }
  await program.ok('PUT', '/api/admin/apps/till', { new_secret: true, origins: ['https://till.example'] });
  await program.ok('PUT', '/api/admin/scenes/other', { ...PAY, result_from: 'till' });
  await program.ok('DELETE', '/api/admin/apps/till');
  expect((await program.ok('GET', '/api/admin/warnings')).warnings).toMatchObject([{ kind: 'scenes', name: 'other' }]);
});

test("a mistake in the file's result_from is a warning from the start", async () => {
  const { services } = await startForOperators({ config: { scenes: { pay: { ...PAY, result_from: 'shpo' } } } });
  expect(services.settings.storedWarnings).toMatchObject([{ text: expect.stringContaining('"shpo"') }]);
});

test("the app reads the screen's user and parameters, and then its own result", async () => {
  const { device, services, tv, scan, report, read } = await start();
  const identity = { issuer: 'https://shop.example', subject: 'customer-7' };
  await services.db
    .insertInto('identities')
    .values({ ...identity, user_id: tv.user.id })
    .execute();
  const { ref } = await scan({ scene: 'pay', params: { order: 42, note: 'a&b=梅' } }, await device().signUp());
  const scanned = {
    scene: 'pay',
    params: { order: '42', note: 'a&b=梅' },
    user: { id: tv.user.id, identities: [identity] },
  };
  const { body, headers } = await read(ref);
  expect(body).toEqual(scanned);
  expect(headers.get('cache-control')).toContain('no-store');
  await report({ ref, outcome: 'done', message: 'Paid' });
  expect((await read(ref)).body).toEqual({ ...scanned, result: { outcome: 'done', message: 'Paid' } });
  expect((await read((await scan()).ref)).body.params).toEqual({});
});

test("only the scene's app can read, by the whole reference, from the scan until 30 minutes later", async () => {
  const { device, services, tv, read } = await start();
  const create = vi.spyOn(services.ephemeral, 'create');
  const [code, phone] = [await tv.offer({ scene: 'pay', confirm: true }), device()];
  const ref = refIn(create.mock.calls.find(([, record]) => record.reporter)[1].callback);
  for (const step of [() => phone.redeem(code), () => tv.answer(code, 'approve'), () => phone.redeem(code)]) {
    expect(outcome(await read(ref))).toBe('410 expired');
    await step();
  }
  expect(outcome(await phone.get(`/api/scene-results/${ref}`))).toBe('401 unauthenticated');
  expect(outcome(await read(ref, { ...SHOP, client_secret: 'wrong' }))).toBe('401 unauthenticated');
  expect(outcome(await read(ref, WIKI))).toBe('403 forbidden');
  for (const guess of [ref.split('.')[0], `${ref}x`, code.auth_code]) {
    expect(outcome(await read(guess))).toBe('410 expired');
  }
  skipSeconds(29 * 60);
  expect(outcome(await read(ref))).toBe('200');
  skipSeconds(61);
  expect(outcome(await read(ref))).toBe('410 expired');
});

const SIGN_OUTS = {
  undo: ({ tv, code }) => tv.answer(code, 'revoke'),
  'its own sign-out': ({ phone }) => phone.ok('DELETE', '/api/session'),
  revocation: ({ tv }) => tv.ok('DELETE', '/api/sessions'),
  'a disabled account': ({ tv, program }) => program.ok('PATCH', `/api/admin/users/${tv.user.id}`, { disabled: true }),
};

test.each([
  ...Object.keys(SIGN_OUTS).map((how) => ['new', how]),
  ...Object.keys(SIGN_OUTS).flatMap((how) => (how === 'undo' ? [] : [['kept', how]])),
])("nothing is read once the phone's %s session has ended by %s", async (session, how) => {
  const { device, program, tv, scan, read, report } = await start();
  const phone = session === 'kept' ? await device().signInAs(tv) : device();
  const { code, ref, view } = await scan(undefined, phone);
  expect((await view()).kept_session).toBe(session === 'kept');
  expect(outcome(await read(ref))).toBe('200');
  await SIGN_OUTS[how]({ tv, phone, program, code });
  expect(outcome(await read(ref))).toBe('410 expired');
  // A payment that was under way is still reported.
  expect(await report({ ref, outcome: 'done' })).toBe('204');
});

test("the screen's own sign-out leaves the phone its checkout", async () => {
  const { tv, scan, read } = await start();
  const { ref } = await scan();
  await tv.ok('DELETE', '/api/session');
  expect(outcome(await read(ref))).toBe('200');
});

test('an account that may not use the app is not handed to it', async () => {
  const { services, tv, scan, read } = await start({ ...SHOP, allow: ['buyers'] });
  const { ref } = await scan();
  const refused = await read(ref);
  expect(outcome(refused)).toBe('403 not_allowed');
  expect(JSON.stringify(refused.body)).not.toContain(tv.user.id);
  await join(services.db, tv.user.id, ['buyers']);
  expect(outcome(await read(ref))).toBe('200');
});

test('nor is a far phone, if the app requires proximity', async () => {
  const { device, tv, scan, read } = await start({ ...SHOP, proximity: 'required' });
  const [code, far] = [await tv.offer({ scene: 'pay', confirm: true }), device('203.0.113.9')];
  await far.redeem(code);
  await tv.answer(code, 'approve');
  expect(outcome(await read(refIn((await far.redeem(code)).body.redirect)))).toBe('403 too_far');
  expect(outcome(await read((await scan()).ref))).toBe('200');
});

test.for([
  ['shop:a b+c%', true],
  ['shop:a+b%2Bc%25', true],
  ['shop:a%20b%2Bc%25', true],
  ['%73hop:a b+c%', true],
  ['shop:a+b+c%', false],
  ['shop:', false],
])('Basic %s gets one answer here and under /oauth', async ([text, isRight]) => {
  const { device } = await start({ ...SHOP, client_secret: 'a b+c%' });
  const headers = { authorization: `Basic ${btoa(text)}` };
  const body = new URLSearchParams({ grant_type: 'refresh_token', refresh_token: 'unknown', token: 'unknown' });
  const post = (path) => device().fetch(path, { method: 'POST', headers, body });
  expect([
    (await device().get('/api/scene-results/unknown', headers)).status === 410,
    (await (await post('/oauth/token')).json()).error === 'invalid_grant',
    (await post('/oauth/introspect')).status === 200,
  ]).toEqual([isRight, isRight, isRight]);
});

test("users' failed sign-ins do not lock out an app at their address, and its wrong secrets have a limit of their own", async () => {
  const { services, device, read } = await start();
  await services.limits.charge('signInsByAddress', '127.0.0.1', RATE_LIMITS.signInsByAddress.points);
  expect(outcome(await read('unknown'))).toBe('410 expired');

  const guess = () => device('203.0.113.7').get('/api/scene-results/unknown', basic({ ...SHOP, client_secret: 'no' }));
  expect(await tally(201, guess)).toEqual({ '401 unauthenticated': 200, '429 rate_limited': 1 });
  const signIn = device('203.0.113.7').post('/api/session', { username: 'nobody', password: 'wrong password' });
  expect((await signIn).status).toBe(401);
});
