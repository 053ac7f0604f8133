import { Readable } from 'node:stream';
import { decodeJwt } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordEvent } from '@/lib/core/events/record';
import { findWebhook, receiversOf } from '@/lib/core/webhooks/receivers';
import { restoreBackup } from '@/lib/platform/db/backup';
import { QUIETLY } from '@/lib/platform/db/migrate';
import { deliverDue } from '@/lib/platform/outbox/dispatch';
import { deleteOldFailures } from '@/lib/platform/outbox/failures';
import { sendersFor } from '@/lib/runtime/jobs/outbox-jobs';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { SHOP, startWithApps } from '@/lib/tooling/testing/oauth';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { startReceiver } from '@/lib/tooling/testing/receiver';
import { forThisTest } from '@/lib/tooling/testing/stores';

const DAY = 24 * 3600;
const ADMIN_TOKEN = 'a'.repeat(32);
const QUIET = { ADMIN_TOKEN, LOG_LEVEL: 'silent' };

const answering = (status, headers) => () => new Response(null, { status, headers });
const adminOf = ({ device }) => device('127.0.0.1', bearer(ADMIN_TOKEN));
const listOf = async (started, state) =>
  (await adminOf(started).ok('GET', `/api/admin/deliveries?state=${state}`)).deliveries;

/** Sends without waiting for the job, until the check passes. */
const sendUntil = ({ services }, check) =>
  vi.waitFor(() => deliverDue(services, sendersFor(services.settings)).then(check), 20_000);

describeEachDatabase('a webhook that fails', (fresh) => {
  test('keeps its id across a restart, shows no secret, and arrives once with nodes racing', async () => {
    const [receiver, folder] = [forThisTest(await startReceiver()), tempFolder()];
    onTestFinished(() => removeFolder(folder));
    const url = `${receiver.url.replace('//', '//mei:hunter2%2F@')}?token=hunter2`;
    const settings = { ...(await fresh()), ...QUIET, config: { webhooks: [{ ...receiver.webhook, url }] } };
    const before = await startWithApps(settings, folder);
    const warn = vi.spyOn(before.services.log, 'warn');
    receiver.answer = answering(307, { location: '/elsewhere' });
    await recordEvent(before.services, 'user_updated', { userId: 'u7', fields: ['nick'] });
    await sendUntil(before, async () => expect(await listOf(before, 'failing')).toHaveLength(1));

    const [failing] = await listOf(before, 'failing');
    const { webhooks } = await adminOf(before).ok('GET', '/api/admin/webhooks');
    expect(webhooks).toMatchObject([{ url: receiver.url, waiting: 1 }]);
    expect(failing).toMatchObject({
      kind: 'webhook',
      receiver: receiver.url,
      subject: 'user.updated',
      user_id: 'u7',
      failure: 'The receiver answered 307. Redirects are not followed.',
    });
    const rows = await before.services.db.selectFrom('outbox').selectAll().execute();
    const logged = warn.mock.calls.map(([facts]) => [facts, facts.err.stack]);
    expect(JSON.stringify([failing, webhooks, rows, logged])).not.toMatch(/hunter2|whsec_/);
    await before.services.close();

    skipSeconds(3600);
    receiver.answer = answering(200);
    const after = await startWithApps(settings, folder);
    await Promise.all([1, 2, 3].map(() => deliverDue({ ...after.services }, sendersFor(after.services.settings))));
    await sendUntil(after, async () => expect(await listOf(after, 'failing')).toEqual([]));
    expect(receiver.dataOf('user.updated')).toEqual([{ user_id: 'u7', fields: ['nick'] }]);
    const sent = receiver.requests.map(({ url, headers }) =>
      [url, headers['webhook-id'], headers.authorization].join(),
    );
    expect(new Set(sent)).toEqual(
      new Set([`${receiver.url}?token=hunter2,${failing.id},Basic ${btoa('mei:hunter2/')}`]),
    );
  });

  test('is given up after a week, listed in pages, retried or discarded, and deleted after a month', async () => {
    const receiver = forThisTest(await startReceiver());
    const started = await startWithApps({ ...(await fresh()), ...QUIET, config: { webhooks: [receiver.webhook] } });
    const [{ services }, admin] = [started, adminOf(started)];
    receiver.answer = answering(500);
    await services.db.transaction().execute(async (db) => {
      for (let user = 0; user < 30; user++)
        await recordEvent({ ...services, db }, 'user_updated', { userId: `${user}`, fields: ['nick'] });
    });
    skipSeconds(7 * DAY + 60);
    const page = (cursor = '') => admin.ok('GET', `/api/admin/deliveries?cursor=${cursor}`);
    await sendUntil(started, async () => expect((await page((await page()).next_cursor)).deliveries).toHaveLength(5));
    const first = await page();
    const failed = [...first.deliveries, ...(await page(first.next_cursor)).deliveries];
    expect(new Set(failed.map(({ id }) => id)).size).toBe(30);

    receiver.answer = answering(503, { 'retry-after': '600' });
    await admin.ok('POST', `/api/admin/deliveries/${failed[0].id}/retry`);
    await sendUntil(started, async () => {
      const [{ next_attempt_at }] = await listOf(started, 'failing');
      expect(Date.parse(next_attempt_at) - Date.now()).toBe(600_000);
    });
    const discard = async (id) => outcome(await admin.delete(`/api/admin/deliveries/${id}`));
    expect([await discard(failed[0].id), await discard(failed[0].id), await discard('%00')]).toEqual([
      '204',
      '404 not_found',
      '404 not_found',
    ]);
    for (const query of ['cursor=x', 'state=sent']) {
      expect(outcome(await admin.get(`/api/admin/deliveries?${query}`))).toBe('400 invalid_request');
    }

    receiver.answer = answering(200);
    expect(await admin.ok('POST', '/api/admin/deliveries/retry')).toEqual({ retried: 29 });
    await sendUntil(started, () => expect(receiver.events).toHaveLength(29));
    const audited = await services.db
      .selectFrom('audit')
      .select('action')
      .where('action', 'like', 'delivery%')
      .execute();
    expect(audited).toHaveLength(3);

    receiver.answer = answering(410);
    await recordEvent(services, 'user_updated', { userId: 'gone', fields: ['nick'] });
    await sendUntil(started, async () => expect(await listOf(started, 'failed')).toMatchObject([{ attempts: 1 }]));
    for (const [days, left] of [
      [29, 1],
      [2, 0],
    ]) {
      skipSeconds(days * DAY);
      await deleteOldFailures(services.db);
      expect(await listOf(started, 'failed')).toHaveLength(left);
    }
  });
});

test('a receiver that hangs holds up no login and no other receiver, and failures of all kinds are listed', async () => {
  const [silent, well, app] = (await Promise.all([1, 2, 3].map(startReceiver))).map(forThisTest);
  silent.answer = () => new Promise(() => undefined);
  app.answer = answering(500);
  const config = { webhooks: [silent.webhook, well.webhook], apps: [{ ...SHOP, backchannel_logout_uri: app.url }] };
  const started = await startWithMail({ ...QUIET, config });
  started.smtp.refusal = '451 4.3.0 Try later';
  const owner = await started.withEmail('mei@example.com');
  await vi.waitUntil(() => silent.requests.length > 0, 20_000);

  const browser = await started.device('203.0.113.1').signInAs(owner);
  await started.shop.logIn(browser);
  await browser.delete('/api/session');
  await vi.waitFor(async () => {
    const failing = (await listOf(started, 'failing')).map(({ kind, failure }) => `${kind}: ${failure}`);
    expect([well.events.length, ...failing.sort()]).toEqual([
      4,
      'logout: The receiver answered 500.',
      expect.stringMatching(/^mail: .*451 4.3.0 to RCPT TO: Try later/),
    ]);
  }, 14_000);
});

test('a back-channel logout that is pending in the backup of an earlier release is delivered', async () => {
  const app = forThisTest(await startReceiver());
  const { services } = await startWithApps({ config: { apps: [{ ...SHOP, backchannel_logout_uri: app.url }] } });
  const login = { client_id: 'shop', user_id: 'u7', attempts: 9 };
  const lines = [
    { scanpass_backup: 1, schema: '008-approval', secret_fingerprint: '' },
    ['app_logins', { ...login, session_id: 'ended', notify_at: Date.now() + 3_600_000 }],
    ['app_logins', { ...login, session_id: 'live', notify_at: null }],
    ['outbox', { id: 'm', kind: 'way_added', payload: '{}', attempts: 0, created_at: 1, due_at: 1 }],
    { rows: 3 },
  ];
  await restoreBackup(services.db, Readable.from(lines.map((line) => JSON.stringify(line))), QUIETLY);
  await vi.waitUntil(() => app.requests.length > 0, 20_000);
  expect(decodeJwt(new URLSearchParams(app.requests[0].body).get('logout_token'))).toMatchObject({ sid: 'ended' });
  expect(await services.db.selectFrom('app_logins').select('session_id').execute()).toEqual([{ session_id: 'live' }]);
  const mail = services.db.selectFrom('outbox').select('receiver').where('id', '=', 'm');
  expect(await mail.execute()).toEqual([{ receiver: 'mail' }]);
});

test('what waits follows a webhook through a change of its query, and never goes to a namesake', () => {
  const [a, b] = ['a', 'b'].map((tenant) => ({ url: `https://crm.example/hook?tenant=${tenant}`, secret: 'whsec_' }));
  const [[alone], [, second]] = [receiversOf([a]), receiversOf([a, b])];
  expect([findWebhook([b], alone), findWebhook([b, a], alone), findWebhook([b], second)]).toEqual([b, a, b]);
  expect(findWebhook([a], second)).toBeUndefined();
});
