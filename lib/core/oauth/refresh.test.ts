import fc from 'fast-check';
import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { deleteExpiredSessions } from '@/lib/core/session/expiry';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithApps, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';
import { SEED } from '@/lib/tooling/testing/seeded';

const DAY = 86_400;
const GRACE = 60;
const HOOK = { url: 'http://127.0.0.1:9/', secret: `whsec_${btoa('a secret of thirty-two characters')}` };
const pause = fc.constantFrom(0, 1, GRACE - 1, GRACE + 1, 6600, 42 * DAY);
const posted = async ({ db }, kind) =>
  (await db.selectFrom('outbox').select('payload').where('kind', '=', kind).execute())
    .map(({ payload }) => payload)
    .join();

describeEachDatabase('refreshing', (fresh) => {
  async function start(settings) {
    const started = await startWithApps({ ...(await fresh()), RATE_LIMITS: 'off', ...settings });
    return { ...started, newOwner: () => started.device().signUp() };
  }

  test('an honest client is never signed out, whatever is lost, repeated, late or at once', async () => {
    const { tvApp, newOwner } = await start();
    const step = fc.record({
      pause,
      copies: fc.integer({ min: 1, max: 3 }),
      // Of the answers, the one that is stored last. Past their number, all are lost.
      stored: fc.nat(3),
      // One more copy arrives after the next step, if that is within the grace.
      isLate: fc.boolean(),
      // The library's path takes a request with a scope.
      scope: fc.constantFrom(undefined, 'openid profile'),
    });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
      let held = await tvApp.logInDevice(await newOwner());
      let late;
      for (const { pause, copies, stored, isLate, scope } of steps) {
        skipSeconds(pause);
        const sent = held;
        const answers = await Promise.all(Array.from({ length: copies }, () => tvApp.refresh(sent, { scope })));
        if (late && pause < GRACE) answers.push(await tvApp.refresh(late));
        expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 200));
        held = answers[stored]?.body ?? held;
        late = isLate ? sent : undefined;
      }
      skipSeconds(GRACE + 1);
      expect((await tvApp.userinfo((await tvApp.refresh(held)).body)).status).toBe(200);
    });
    await fc.assert(property, { seed: Number(SEED), numRuns: 30 });
  });

  test('a thief and an owner who both go on are found out, and the true reason is told', async () => {
    const { tvApp, newOwner, services } = await start({ config: { webhooks: [HOOK] } });
    const turns = fc.array(
      fc.tuple(
        fc.nat(1),
        pause.filter((seconds) => seconds < DAY),
      ),
      { maxLength: 6 },
    );
    const property = fc.asyncProperty(turns, async (drawn) => {
      const owner = await newOwner();
      const first = await tvApp.logInDevice(owner);
      const held = [first, first];
      const statuses = [];
      for (const [who, seconds] of [...drawn, ...[0, 1, 0, 1, 0, 1].map((who) => [who, 6600])]) {
        skipSeconds(seconds);
        const { status, body } = await tvApp.refresh(held[who]);
        if (status === 200) held[who] = body;
        statuses.push(status);
      }
      expect(statuses.slice(-2)).toEqual([400, 400]);
      const { activity } = await owner.ok('GET', '/api/account/activity');
      expect([activity.filter(({ kind }) => kind === 'token_reused').length, (await owner.devices()).length]).toEqual([
        1, 1,
      ]);
    });
    await fc.assert(property, { seed: Number(SEED), numRuns: 15 });
    expect(await posted(services, 'webhook')).toContain('token_reused');
    expect(await posted(services, 'webhook')).not.toContain('signed_out');
  });

  test('an old token cannot be edited into a new one, and trying ends nothing', async () => {
    const { tvApp, newOwner } = await start();
    const second = (await tvApp.refresh(await tvApp.logInDevice(await newOwner()))).body;
    const forged = { refresh_token: second.refresh_token.replace('~2~', '~9~') };
    expect([(await tvApp.refresh(forged)).body.error, (await tvApp.refresh(second)).status]).toEqual([
      'invalid_grant',
      200,
    ]);
  });

  test('an app with a secret keeps its token, also for instances that refresh at once', async () => {
    const { wiki, newOwner } = await start();
    const tokens = await wiki.logIn(await newOwner());
    for (let round = 0; round < 3; round++) {
      skipSeconds(29 * DAY);
      const answers = await Promise.all([1, 2, 3].map(() => wiki.refresh(tokens)));
      expect(answers.map(({ body }) => body.refresh_token)).toEqual(Array(3).fill(tokens.refresh_token));
    }
  });

  test('an app that holds an unused browser’s session keeps no other app’s logout back, nor the session once it lets go', async () => {
    const told = { ...WIKI, backchannel_logout_uri: 'http://127.0.0.1:9/' };
    const photos = { ...told, client_id: 'photos', idle_days: 3650 };
    const started = await start({ config: { apps: [told, photos] } });
    const [app, browser, { services }] = [started.app(photos), await started.newOwner(), started];
    const [{ refresh_token: token }] = [await app.logIn(browser), await started.wiki.logIn(browser)];
    skipSeconds(31 * DAY);
    await deleteExpiredSessions(services);
    expect((await posted(services, 'logout')).match(/wiki|photos/g)).toEqual(['wiki']);
    await app.post('revoke', { token });
    await deleteExpiredSessions(services);
    expect(await services.db.selectFrom('sessions').select('id').execute()).toEqual([]);
  });

  test('tokens last for their own app’s idle_days, and lengthen no cookie', async () => {
    const photos = { ...WIKI, client_id: 'photos', idle_days: 100, backchannel_logout_uri: 'http://127.0.0.1:9/' };
    const started = await start({ config: { apps: [TV_APP, WIKI, photos] } });
    const { tvApp, wiki, services } = started;
    const [app, browser] = [started.app(photos), await started.newOwner()];
    const [ofTv, ofWiki, ofPhotos] = [
      await tvApp.logInDevice(browser),
      await wiki.logIn(browser),
      await app.logIn(browser),
    ];
    const after = async (days) => {
      skipSeconds(days * DAY);
      await deleteExpiredSessions(services);
    };
    await after(42);
    expect([await browser.isSignedIn(), await posted(services, 'logout')]).toEqual([false, '']);
    const answers = [await tvApp.refresh(ofTv), await wiki.refresh(ofWiki), await app.refresh(ofPhotos)];
    expect([...answers.map(({ status }) => status), await browser.isSignedIn()]).toEqual([200, 400, 200, false]);
    await after(101);
    expect([(await app.refresh(ofPhotos)).status, await posted(services, 'logout')]).toEqual([
      400,
      expect.stringContaining('photos'),
    ]);
    expect((await tvApp.refresh(answers[0].body)).status).toBe(200);
    await after(181);
    expect((await tvApp.refresh(answers[0].body)).status).toBe(400);
  });
});

test('no lifetime passes the end of a short session', async () => {
  const { tvApp, wiki, device } = await startWithApps({ SHORT_SESSION_SECONDS: '600' });
  skipSeconds(0);
  const [phone, code] = [await device().signUp(), await tvApp.newDeviceCode()];
  await phone.approve(code, { stay: false });
  const screen = await device().logInBy(phone, { stay: false });
  const end = Math.floor(Date.now() / 1000) + 600;
  const first = [(await tvApp.poll(code)).body, await wiki.logIn(screen)];
  skipSeconds(100);
  const later = [(await tvApp.refresh(first[0])).body, (await wiki.refresh(first[1], { scope: 'openid' })).body];
  const told = ({ expires_in, next_refresh_time, id_token }) => [
    expires_in,
    next_refresh_time,
    decodeJwt(id_token).exp,
    decodeJwt(id_token).session_expiry,
  ];
  expect([...first, ...later].map(told)).toEqual([600, 600, 500, 500].map((left) => [left, left, end, end]));
  expect((await wiki.post('introspect', { token: later[1].refresh_token })).body.exp).toBe(end);
  expect((await screen.ok('GET', '/api/session')).next_refresh_time).toBe(500);
  expect((await wiki.logIn(phone)).claims).not.toHaveProperty('session_expiry');
});
