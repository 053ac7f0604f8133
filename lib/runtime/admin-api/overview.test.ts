import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { store } from '@/lib/platform/console-settings/stored-settings';
import { sqlitePath } from '@/lib/platform/db/sqlite-files';
import { stampPeer } from '@/lib/platform/http/peer';
import { takeFastLane } from '@/lib/runtime/server/serve';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { startReceiver } from '@/lib/tooling/testing/receiver';
import { startSmtp } from '@/lib/tooling/testing/smtp';
import { diagnose } from '@/lib/tooling/testing/stores';

const ADMIN_TOKEN = 'a-token-for-the-operator-0123456789';
const NONE = { shown: 0, scanned: 0, confirmed: 0, cancelled: 0, expired: 0, open: 0 };
const config = {
  apps: [{ client_id: 'shop', name: 'The shop', redirect_uris: ['https://shop.example/back'] }],
  scenes: { sale: { title: 'Sale', callback: '/account' }, pay: { title: 'Pay', callback: '/account', confirm: true } },
};

async function start(settings, folder) {
  const started = await startInProcess({ ADMIN_TOKEN, config, ...settings }, folder);
  const operator = started.device('127.0.0.1', bearer(ADMIN_TOKEN));
  return { ...started, operator, overview: (query = '') => operator.ok('GET', `/api/admin/overview?${query}`) };
}

test('each login is counted once, by its first decision, and expires only when it is dead', async () => {
  const { device, overview } = await start();
  const [screen, phone] = [device(), await device().signUp()];
  await device().logInBy(phone);
  const revoked = await screen.newCode({ client_id: 'shop' });
  await phone.approve(revoked);
  await Promise.all([phone.confirm(revoked), phone.confirm(revoked)]);
  await phone.revoke(revoked);
  const refused = await screen.newCode({ client_id: 'shop' });
  await Promise.all([phone.scan(refused), phone.scan(refused)]);
  await phone.cancel(refused);
  await phone.scan(await screen.newCode());
  await screen.newCode();

  skipSeconds(295);
  const decided = { shown: 5, scanned: 4, confirmed: 2, cancelled: 1 };
  expect((await overview()).totals).toEqual({ ...decided, expired: 0, open: 2 });
  skipSeconds(20);
  const { totals, apps, days, choices } = await overview();
  expect([totals, days.length]).toEqual([{ ...decided, expired: 2, open: 0 }, 30]);
  const shop = { ...NONE, shown: 2, scanned: 2, confirmed: 1, cancelled: 1 };
  expect(apps).toEqual([expect.objectContaining({ app: null, shown: 3 }), { app: 'shop', ...shop }]);
  expect([(await overview('app=shop')).totals, (await overview('kind=reverse')).totals]).toEqual([shop, NONE]);
  expect(choices).toEqual({ apps: [{ client_id: 'shop', name: 'The shop' }], scenes: ['pay', 'sale'] });
});

test('a reverse login counts for the app whose token made it', async () => {
  const { device, shop, program } = await startForOperators();
  const phone = await device().signUp();
  const { access_token } = await shop.logIn(phone);
  await device().ok('POST', '/api/reverse', {}, bearer(access_token));
  await phone.offer();
  const { apps } = await program.ok('GET', '/api/admin/overview?kind=reverse');
  expect(Object.fromEntries(apps.map(({ app, shown }) => [app, shown]))).toEqual({ shop: 1, null: 1 });
});

test('a reverse login that its screen replaces went unused, and only a waiting phone can be refused', async () => {
  const { device, overview } = await start();
  const tv = await device().signUp();
  await tv.answer(await tv.offer({ scene: 'sale' }), 'cancel');
  await device().redeem(await tv.offer({ scene: 'sale' }));
  for (const verb of ['approve', 'cancel']) {
    const [phone, code] = [device(), await tv.offer({ scene: 'pay' })];
    await phone.redeem(code);
    await tv.answer(code, verb);
    await phone.redeem(code);
  }
  const late = await tv.offer({ scene: 'pay' });
  skipSeconds(119);
  await device().redeem(late);
  // The request has given it another minute.
  skipSeconds(50);
  const pay = { ...NONE, shown: 3, scanned: 3, confirmed: 1, cancelled: 1 };
  expect((await overview()).scenes).toEqual([
    { scene: 'pay', ...pay, open: 1 },
    { scene: 'sale', ...NONE, shown: 2, scanned: 1, confirmed: 1, expired: 1 },
  ]);
  skipSeconds(30);
  expect((await overview('scene=pay')).totals).toEqual({ ...pay, expired: 1 });
});

test('a code belongs to the day on which it was shown, and a shutdown writes it', async () => {
  const { device, services, folder } = await start();
  vi.setSystemTime('2026-12-31T23:59:50Z');
  const [phone, code] = [await device().signUp(), await device().newCode()];
  await device().newCode();
  skipSeconds(30);
  await phone.approve(code);
  await services.close();
  expect((await (await start({}, folder)).overview('days=2')).days).toEqual([
    { day: '2026-12-31', ...NONE, shown: 2, scanned: 1, confirmed: 1, open: 1 },
    { day: '2027-01-01', ...NONE },
  ]);
});

test('a range that makes no sense is refused with the reason', async () => {
  const { operator } = await start();
  for (const [query, reason] of [
    ['from=2026-02-30', /^from must be a day/],
    ['to=0000-01-01', /^to must be a day from 1970/],
    ['from=2026-03-02&to=2026-03-01', /may not be later than 2026-03-01/],
    ['from=2020-01-01&to=2026-01-01', /at most 400 days/],
    ['from=2026-01-01&days=3', /not both/],
    ['days=1.5', /^days must be a whole number/],
    ['kind=other', /^kind must be/],
    ['app=%00', /zero byte/],
  ]) {
    const answer = await operator.get(`/api/admin/overview?${query}`);
    expect([outcome(answer), answer.body.detail]).toEqual(['400 invalid_request', expect.stringMatching(reason)]);
  }
});

test('doctor answers before a slow check ends, runs once for all, sees stored apps, and counts no code', async () => {
  let [visits, release] = [0];
  const released = new Promise((resolve) => (release = resolve));
  const server = createServer(async (request, response) => {
    if (request.url === '/api/doctor' && ++visits) await released;
    stampPeer(request);
    takeFastLane(request, response);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const { operator, overview, services } = await start({ PUBLIC_URL: `http://127.0.0.1:${server.address().port}` });
  const value = { client_id: 'wiki', redirect_uris: ['https://wiki.example/back'], allow: ['staf'] };
  await store(services.db, 'apps', { name: 'wiki', value });

  vi.stubEnv('NODE_ENV', 'production');
  onTestFinished(() => vi.unstubAllEnvs());
  const report = (query = '') => operator.ok('GET', `/api/admin/doctor${query}`);
  expect(await Promise.all([report(), report()])).toEqual(Array(2).fill({ running: true, findings: [] }));
  release();
  await expect.poll(report, { timeout: 10_000 }).toMatchObject({ running: false });
  const said = (await report()).findings.map(({ level, text }) => `${level} ${text}`).join('\n');
  expect(said).toMatch(/^ok SQLite at .* is sound[^]*^warn wiki allows the unknown group "staf"[^]*^ok Event streams/m);
  expect(said).toMatch(/^warn PUBLIC_URL is plain http/m);
  expect([visits, (await overview()).totals]).toEqual([1, NONE]);

  await report('?max_age=0');
  await expect.poll(report, { timeout: 10_000 }).toMatchObject({ running: false });
  // Another bearer token hides no code.
  await operator.newCode();
  expect([visits, (await overview()).totals.shown]).toEqual([2, 1]);
});

test('doctor checks again after a change or a failed message, and never gives findings from before it', async () => {
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  onTestFinished(() => Promise.all([smtp.dispose(), receiver.dispose()]));
  receiver.answer = () => new Response(null, { status: 500 });
  const { operator, device } = await start({ PUBLIC_URL: new URL(receiver.url).origin, LOG_LEVEL: 'silent' });
  const report = () => operator.ok('GET', '/api/admin/doctor');
  const said = async () => (await report()).findings.map(({ text }) => text).join('\n');
  const [ANSWERS, SOON] = ['The mail server at SMTP_URL answers.', { timeout: 10_000 }];
  const setMail = (smtp_url) => operator.ok('PATCH', '/api/admin/settings', { smtp_url });

  await setMail(smtp.url);
  await expect.poll(said, SOON).toContain(ANSWERS);
  await setMail(smtp.url.replace(/:[^:]+@/, ':wrong@'));
  expect(await said()).not.toContain(ANSWERS);
  await expect.poll(said, SOON).toContain('Check the username and the password');

  await setMail(smtp.url);
  await operator.ok('PUT', '/api/admin/webhooks/crm', receiver.webhook);
  await expect.poll(said, SOON).toContain(ANSWERS);
  await smtp.stop();
  expect(Date.now() - Date.parse((await report()).checked_at)).toBeLessThan(60_000);
  await operator.ok('POST', '/api/admin/mail/test', { to: 'ops@example.com' });
  expect(await said()).not.toContain(ANSWERS);

  await expect.poll(said, SOON).toContain('Nothing listens');
  await device().signUp();
  await expect.poll(said, SOON).toMatch(/^Webhooks to .*crm.* are waiting.*500/m);
});

test('doctor finds a damaged page of SQLite', async () => {
  const { services } = await start();
  const { rows } = await sql`select rootpage from sqlite_master where name = 'kept_names'`.execute(services.db);
  await services.close();
  const file = await open(sqlitePath(services.settings.DATA_DIR), 'r+');
  await file.write(Buffer.alloc(4096, 7), 0, 4096, (rows[0].rootpage - 1) * 4096).finally(() => file.close());
  expect(await diagnose({ DATA_DIR: services.settings.DATA_DIR })).toMatch(/is damaged: .*main[^]*page|malformed/i);
});
