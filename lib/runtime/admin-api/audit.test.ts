import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { audit, deleteOldAuditEntries } from '@/lib/core/audit/audit';
import { searchAudit } from '@/lib/core/audit/search';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome, PASSWORD, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const ADMIN_TOKEN = 'a-token-for-the-operator-0123456789';
const config = { apps: [{ client_id: 'wiki', redirect_uris: ['https://wiki.example/back'], allow: ['staff'] }] };

async function start(settings) {
  const started = await startInProcess({ ADMIN_TOKEN, config, ...settings });
  const operator = started.device('127.0.0.1', bearer(ADMIN_TOKEN));
  return { ...started, operator, read: (query = '') => operator.ok('GET', `/api/admin/audit?${query}`) };
}

/** Ten in each millisecond of 1970. */
async function fill(db, count) {
  const rows = Array.from({ length: count }, (_, index) => ({
    id: String(index).padStart(6, '0'),
    at: Math.floor(index / 10),
    action: index % 5 ? 'scene.saved' : 'user.changed',
    actor: 'someone',
    actor_id: `u${index % 3}`,
    target: 'someone',
    target_id: `u${index % 4}`,
  }));
  await db.insertInto('audit').values(rows).execute();
  return rows.reverse();
}

describeEachDatabase('the audit log', (fresh) => {
  test('tells who did what from where, once, and outlasts the account for AUDIT_DAYS', async () => {
    const { device, services, read } = await start({ ...(await fresh()), AUDIT_DAYS: '2', NUMBER_MATCH: 'never' });
    const [phone, screen] = [device('8.8.8.8'), device('1.1.1.1', { 'user-agent': WINDOWS_CHROME })];
    await phone.signUp({ username: 'mei' });
    await screen.post('/api/session', { username: 'mei', password: 'not the password' });
    const guarded = await screen.newCode({ client_id: 'wiki' });
    const scans = [await phone.scan(guarded), await phone.scan(guarded)];
    expect(scans.map(outcome)).toEqual(['403 not_allowed', '403 not_allowed']);
    const [refused, unclaimed] = [await screen.newCode(), await screen.newCode()];
    await phone.scan(refused);
    await phone.cancel(refused);
    await phone.approve(unclaimed);
    await screen.logInBy(phone);
    for (const code of [unclaimed, unclaimed, screen.code, screen.code]) await phone.revoke(code);
    await screen.signInAs(phone);
    await phone.ok('DELETE', `/api/sessions/${(await phone.devices()).find(({ current }) => !current).id}`);
    await phone.ok('DELETE', '/api/sessions');
    await services.db.deleteFrom('users').execute();
    await audit(services.db, { name: 'command line' }, 'user.deleted', { id: phone.user.id, name: 'mei' });

    const { entries, kept_days, credits } = await read('account=MEI');
    expect(entries.reverse().map(({ actor, action, address }) => `${actor.name} ${action} ${address}`)).toEqual([
      'mei session.signed_in 8.8.8.8',
      'visitor session.wrong_password 1.1.1.1',
      'mei login.scan_refused 8.8.8.8',
      'mei login.refused 8.8.8.8',
      'mei session.signed_in 1.1.1.1',
      'mei login.undone 8.8.8.8',
      'mei login.undone 8.8.8.8',
      'mei session.signed_in 1.1.1.1',
      'mei session.revoked 8.8.8.8',
      'mei session.others_revoked 8.8.8.8',
      'command line user.deleted undefined',
    ]);
    expect([entries[0].place_name, entries[1].target, entries[3].detail, kept_days, credits[0].name]).toEqual([
      'United States',
      { id: phone.user.id, name: 'mei' },
      { screen: 'Chrome · Windows', screen_address: '1.1.1.1' },
      2,
      'DB-IP',
    ]);
    expect(JSON.stringify(entries)).not.toMatch(new RegExp(`${PASSWORD}|not the password|${guarded.key}`));

    for (const left of [entries.length, 0]) {
      skipSeconds(1.5 * 86_400);
      await deleteOldAuditEntries(services);
      expect((await read()).entries).toHaveLength(left);
    }
  });

  test('is filtered by any name that it shows, in any case, however far back', async () => {
    const { services, operator, device, read } = await start(await fresh());
    await audit(services.db, { id: 'gone', name: 'Élodie' }, 'access.refused', { id: 'app:wiki', name: 'Team wiki' });
    await operator.ok('PUT', '/api/admin/scenes/sale', { title: 'Sale', callback: '/account' });
    await device().signUp({ username: 'zed', nick: 'Żaneta' });
    const later = (index) => ({ id: `x${index}`, at: Date.now() + 1000, action: 'a', actor: index % 900 ? 'x' : 'Bo' });
    const rows = Array.from({ length: 4500 }, (_, index) => later(index));
    await services.db.insertInto('audit').values(rows).execute();
    for (const [query, actions] of [
      ['account=élodie', ['access.refused']],
      ['account=team WIKI', ['access.refused']],
      ['account=sale', ['scene.saved']],
      ['account=admin token', ['scene.saved']],
      ['account=admin token&action=access.refused', []],
      ['account=żaneta', ['session.signed_in']],
      ['account=zed', ['session.signed_in']],
      ['account=bo', Array(5).fill('a')],
      ['account=élodie&from=2900-01-01', []],
    ]) {
      const found = [];
      for (let cursor = ''; cursor !== undefined;) {
        const page = await read(`${query}&limit=2&cursor=${cursor}`);
        found.push(...page.entries.map(({ action }) => action));
        cursor = page.next_cursor;
      }
      expect(found, query).toEqual(actions);
    }
  });

  test('its pages give each matching row once, newest first', async () => {
    const { services, read } = await start(await fresh());
    const rows = await fill(services.db, 200);
    const isOfU1 = ({ actor_id, target_id }) => actor_id === 'u1' || target_id === 'u1';
    for (const [query, matches] of [
      ['to=1970-01-01', () => true],
      ['action=user.changed', ({ action }) => action === 'user.changed'],
      ['account=u1', isOfU1],
      ['account=u1&action=scene.saved', (row) => isOfU1(row) && row.action === 'scene.saved'],
      ['from=1970-01-01T00:00:00.005Z&to=1970-01-01T08:00:00.015%2B08:00', ({ at }) => at >= 5 && at < 15],
      ['account=nobody', () => false],
    ]) {
      const ids = [];
      for (let cursor = ''; cursor !== undefined;) {
        const page = await read(`${query}&limit=25&cursor=${cursor}`);
        ids.push(...page.entries.map(({ id }) => id));
        cursor = page.next_cursor;
      }
      expect(ids, query).toEqual(rows.filter(matches).map(({ id }) => id));
    }
    expect((await read('account=nobody')).actions).toEqual(['scene.saved', 'user.changed']);
  });
});

test('every filter runs down an index of its own, with no sorting', async () => {
  const { db } = (await start()).services;
  const executed = vi.spyOn(db.getExecutor(), 'executeQuery');
  for (const filter of [{}, { action: 'a' }, { action: 'a', accountIds: ['u'] }]) {
    await searchAudit(db, { ...filter, from: 1, before: 9 }, 50, { at: 5, id: 'x' });
  }
  const plans = [];
  for (const [query] of executed.mock.calls.filter(([query]) => query.sql.includes('"audit"'))) {
    const { rows } = await sql.raw(`explain query plan ${query.sql}`).execute(db);
    plans.push(rows.map(({ detail }) => /^SEARCH audit USING INDEX (\w+) .*\(at,id\)</.exec(detail)?.[1] ?? detail));
  }
  expect(plans).toEqual([['audit_by_time'], ['audit_by_action'], ['audit_by_actor'], ['audit_by_target']]);
});

test('a filter that makes no sense is refused with its name', async () => {
  const { operator } = await start();
  for (const query of ['from=yesterday', 'to=2026-13-01', 'cursor=x', 'limit=0', 'account=%00']) {
    const answer = await operator.get(`/api/admin/audit?${query}`);
    expect([outcome(answer), answer.body.field]).toEqual(['400 invalid_request', query.split('=')[0]]);
  }
});

test('the export is UTF-8 for Excel, keeps names as text, and is itself recorded', async () => {
  const { services, operator, read } = await start();
  const rows = await fill(services.db, 450);
  await audit(services.db, { name: '梅 "Mei", 一', address: '8.8.8.8' }, 'user.changed', { name: '=1+1' }, { a: 1 });
  await operator.fetch('/api/admin/audit.csv', { method: 'HEAD' });
  const response = await operator.fetch('/api/admin/audit.csv', { headers: { 'accept-language': 'zh-CN' } });
  const bytes = Buffer.from(await response.arrayBuffer());
  expect([response.headers.get('content-disposition'), [...bytes.subarray(0, 3)]]).toEqual([
    expect.stringMatching(/^attachment; filename="audit-[\d-]+\.csv"$/),
    [0xef, 0xbb, 0xbf],
  ]);
  const [own, named, ...rest] = parse(bytes, { bom: true, columns: true });
  expect(own).toMatchObject({ action: 'audit.exported', actor: 'admin token', address: '127.0.0.1' });
  expect(named).toMatchObject({ actor: '梅 "Mei", 一', target: "'=1+1", place: '美国', detail: '{"a":1}' });
  expect(rest.map(({ time, actor_id }) => [Date.parse(time), actor_id])).toEqual(
    rows.map(({ at, actor_id }) => [at, actor_id]),
  );

  const { body } = await operator.get('/api/admin/audit.csv?action=user.changed');
  expect([parse(body).length, (await read('limit=1')).entries[0].detail]).toEqual([92, { action: 'user.changed' }]);
});

test('the export reads no further than its reader, stops with it, and does not hide a failure', async () => {
  const { services, operator } = await start({ LOG_LEVEL: 'silent' });
  await fill(services.db, 2000);
  const executed = vi.spyOn(services.db.getExecutor(), 'executeQuery');
  const reads = () => executed.mock.calls.filter(([query]) => query.sql.includes('from "audit"')).length;
  const reader = (await operator.fetch('/api/admin/audit.csv')).body.getReader();
  await reader.read();
  await reader.read();
  await sleep(100);
  await reader.cancel();
  await sleep(100);
  expect(reads()).toSatisfy((count) => count >= 1 && count <= 3);

  const response = await operator.fetch('/api/admin/audit.csv');
  await sql`alter table audit rename to gone`.execute(services.db);
  const text = await response.text();
  expect(text).toMatch(/\r\n"INCOMPLETE[^\n]*$/);
  expect(() => parse(text)).toThrow(/Quote Not Closed/);
});

test('it has an invitation that is taken, an undone reverse login, a deleted account and a wrong token', async () => {
  const { device, operator, read } = await start();
  const { url } = await operator.ok('POST', '/api/admin/invitations', { groups: ['staff'] });
  const screen = await device('8.8.8.8').signUp({ username: 'mei', invitation: url.split('=').pop() });
  const { code } = await device('1.1.1.1').letInBy(screen);
  for (const repeat of [1, 2]) expect(outcome(await screen.answer(code, 'revoke')), `${repeat}`).toBe('200');
  await screen.ok('DELETE', '/api/account', { password: PASSWORD });
  await device('9.9.9.9').get('/api/admin/users', bearer('a-guess-at-the-token'));

  const { entries } = await read();
  expect(entries.reverse().map(({ actor, action, address }) => `${actor.name} ${action} ${address}`)).toEqual([
    'admin token invitation.issued 127.0.0.1',
    'mei invitation.taken 8.8.8.8',
    'mei session.signed_in 8.8.8.8',
    'mei session.signed_in 1.1.1.1',
    'mei reverse.undone 8.8.8.8',
    'mei account.deleted 8.8.8.8',
    'visitor admin.wrong_token 9.9.9.9',
  ]);
  expect(JSON.stringify(entries)).not.toMatch(new RegExp(`a-guess|${url.split('=').pop()}`));
});
