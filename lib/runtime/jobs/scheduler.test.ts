import { expect, test } from 'vitest';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { LOGOUT_SENDER } from '@/lib/core/oauth/back-channel-logout';
import { deleteExpiredRecords } from '@/lib/core/oauth/tokens/records';
import { closeExpiredSessions, deleteExpiredSessions } from '@/lib/core/session/expiry';
import { flushLastUses } from '@/lib/core/session/last-use';
import { findIdentity } from '@/lib/integrations/forward-auth/identity';
import { pagesOf } from '@/lib/platform/db/pagination';
import { deliverDue } from '@/lib/platform/outbox/dispatch';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, startWithApps, TV_APP } from '@/lib/tooling/testing/oauth';
import { watchStatements } from '@/lib/tooling/testing/query-plans';
import { clockJob } from './clock-job';

const DAY = 24 * 3600;
const config = { apps: [{ ...SHOP, allow: ['everyone'], backchannel_logout_uri: 'http://127.0.0.1:1/' }, TV_APP] };

test('no request or job reads through a table, or through all the rows of a time', async () => {
  const { shop, tvApp, device, services } = await startWithApps({
    config,
    LOG_LEVEL: 'silent',
    SMTP_URL: 'smtp://127.0.0.1:1',
  });
  const { sent, planOf } = watchStatements(services);
  // It reads the outbox once for each start, at a moment of its own.
  await clockJob().run(services);
  const atStart = sent();
  const owner = await device().signUp();
  await setEmail(services.db, owner.user.id, 'mei@example.com', 'operator');
  await owner.ok('PUT', '/api/account/email', { email: 'new@example.com' });
  await device('203.0.113.1').signInAs(owner);
  const screen = await device().logInBy(await device().signInAs(owner));
  await device().redeem(await screen.offer());
  const tokens = (await shop.refresh(await shop.logIn(screen))).body;
  await Promise.all([
    shop.userinfo(tokens),
    tvApp.logInDevice(owner),
    shop.post('revoke', { token: tokens.refresh_token }),
  ]);
  await owner.revoke((await device().logInBy(owner, { stay: false })).code);
  await owner.get('/api/passkeys');
  await findIdentity(services, { sessionId: 'any', generation: 1 });
  skipSeconds(70);
  await Promise.all([
    owner.devices(),
    owner.get('/api/account'),
    owner.get('/api/account/activity'),
    screen.delete('/api/session'),
  ]);
  await owner.post('/api/account/password', { current_password: PASSWORD, new_password: PASSWORD });
  await flushLastUses(services);
  await owner.delete('/api/account', { password: PASSWORD });
  const ofRequests = sent().length;
  await Promise.all([
    deleteExpiredSessions(services),
    deleteExpiredRecords(services.db),
    closeExpiredSessions(services),
    deliverDue(services, [LOGOUT_SENDER]),
  ]);

  const statements = sent();
  const wasteful = statements.flatMap((text, index) => {
    if (atStart.includes(text)) return [];
    // The server's own background jobs also run while the requests do.
    const isJob = index >= ofRequests || /"expires_at" <=|limit \?\) returning/.test(text);
    const byTime = isJob ? /$^/ : /by_(time|end|last_use|expires_at)/;
    return planOf(text)
      .filter(
        (step) =>
          /^SCAN (?!signing_keys|stored_settings|ranked|json_each|CONSTANT ROW|\d+.(CONSTANT|ROW)|\(subquery)/.test(
            step,
          ) || byTime.test(step),
      )
      .map((step) => `${step}: ${text}`);
  });
  expect(wasteful).toEqual([]);
  expect(statements.length).toBeGreaterThan(25);
});

describeEachDatabase('the cleanup job', (fresh) => {
  test('works in steps, between which a login completes, and can be stopped', async () => {
    const { device, services } = await startWithApps(await fresh());
    const { db } = services;
    const owner = await device().signUp();
    const old = (number) => ({
      id: `${number}`,
      user_id: owner.user.id,
      kind: 'signed_in',
      device: '',
      address: '',
      at: number,
    });
    for (let page = 0; page < 20; page++) {
      await db
        .insertInto('activity')
        .values(Array.from({ length: 1000 }, (_, index) => old(page * 1000 + index)))
        .execute();
    }
    const left = async () => {
      let count = 0;
      for await (const page of pagesOf(db, 'activity', ['id'])) count += page.length;
      return count;
    };

    const stopping = new AbortController();
    const sweeping = deleteExpiredSessions(services, stopping.signal);
    await device().logInBy(owner);
    stopping.abort();
    await sweeping;
    expect(await left()).toBeGreaterThan(2);
    await Promise.all([deleteExpiredSessions(services), deleteExpiredSessions(services)]);
    expect(await left()).toBe(2);
  });

  test('queues the back-channel logout of a session that ended by lying unused', async () => {
    const { shop, device, services } = await startWithApps({ ...(await fresh()), config, LOG_LEVEL: 'silent' });
    const [idle, active] = [await device().signUp(), await device().signUp()];
    for (const browser of [idle, active]) await shop.logIn(browser);
    for (const days of [20, 11]) {
      skipSeconds(days * DAY);
      await active.isSignedIn();
    }
    await deleteExpiredSessions(services);
    const due = await services.db.selectFrom('outbox').select('payload').execute();
    expect(due.map(({ payload }) => JSON.parse(payload).user_id)).toEqual([idle.user.id]);
  });
});
