import { setTimeout as sleep } from 'node:timers/promises';
import { newUsername, outcome, PASSWORD, tally } from '../../lib/tooling/testing/device';
import { OAuthApp } from '../../lib/tooling/testing/oauth-app';
import { lockTable, runSql } from '../../lib/tooling/testing/postgres';
import { startReceiver } from '../../lib/tooling/testing/receiver';
import { startSmtp } from '../../lib/tooling/testing/smtp';
import { expect } from '../support/fixtures';
import { isAccepted, saveApp, test } from '../support/stores';

// One pool for requests and one for jobs.
const MOST_BACKENDS = 20;

test('when its connections go silent, a node resumes webhooks and mail, and hears of a deleted app', async ({
  postgres,
  relay,
  start,
  owned,
}) => {
  const [receiver, smtp] = [owned(await startReceiver()), owned(await startSmtp())];
  const DATABASE_URL = await postgres.newDatabase();
  const network = await relay(DATABASE_URL);
  const config = { webhooks: [receiver.webhook] };
  const node = await start({ DATABASE_URL: network.url, SMTP_URL: smtp.url, config });
  const other = await start({ DATABASE_URL });
  const notes = new OAuthApp(node.device(), (await saveApp(other, 'notes')).declaration);
  await expect.poll(() => isAccepted(notes)).toBe(true);

  network.silence();
  await other.admin.ok('DELETE', '/api/admin/apps/notes');
  const owner = node.device();
  await expect(() => owner.signUp()).toPass({ timeout: 30_000 });
  await expect(() => owner.ok('PUT', '/api/account/email', { email: 'mei@example.com' })).toPass();
  await expect(async () => {
    expect(receiver.dataOf('user.created')).toHaveLength(1);
    expect(smtp.mails).toHaveLength(1);
    expect(await isAccepted(notes)).toBe(false);
  }).toPass({ timeout: 30_000 });
  expect(outcome(await node.readiness())).toBe('200');
});

test('behind PgBouncer in transaction mode, commands and nodes start beside a busy node', async ({
  postgres,
  pgbouncer,
  start,
}) => {
  const direct = await postgres.newDatabase();
  const { url: DATABASE_URL } = await pgbouncer(direct);
  const [node] = await Promise.all([start({ DATABASE_URL }), start({ DATABASE_URL })]);
  const phone = await node.device().signUp();
  let isOver = false;
  const keepLoggingIn = async () => {
    while (!isOver) await node.device().logInBy(phone);
  };
  const traffic = Promise.all(Array.from({ length: 3 }, keepLoggingIn));
  try {
    for (let round = 0; round < 3; round++) expect((await node.run('user', 'list')).stdout).toContain(phone.username);
    expect((await node.run('doctor')).stdout).toContain('PostgreSQL answers');
    expect(await node.run('export', 'backup.jsonl')).toMatchObject({ status: 0 });
    expect(await phone.copy((await start({ DATABASE_URL })).url).isSignedIn()).toBe(true);
  } finally {
    isOver = true;
    await traffic;
  }
  await node.stop();
  expect(await runSql(direct, "select pid from pg_locks where locktype = 'advisory'")).toEqual([]);
});

test('behind PgBouncer, `options` is refused with advice, and a schema named after the user is taken', async ({
  postgres,
  pgbouncer,
  start,
}) => {
  const direct = await postgres.newDatabase();
  const { url } = await pgbouncer(direct);
  const refused = start({ DATABASE_URL: `${url}?options=-csearch_path%3Dauth` });
  await expect(refused).rejects.toThrow('name the schema after the database user');
  await runSql(direct, 'create schema authorization current_user');
  const { stdout } = await (await start({ DATABASE_URL: url })).run('doctor');
  expect(stdout).toContain(`uses the schema "${new URL(direct).username}"`);
});

for (const route of ['directly', 'through PgBouncer']) {
  test(`a locked table piles up no backends, and /readyz and doctor say so: ${route}`, async ({
    postgres,
    pgbouncer,
    start,
    owned,
  }) => {
    const direct = await postgres.newDatabase();
    const node = await start({ DATABASE_URL: route === 'directly' ? direct : (await pgbouncer(direct, 100)).url });
    const owner = await node.device().signUp();
    const lock = owned(await lockTable(direct, 'sessions', 'access exclusive'));
    const signUp = () => node.device().post('/api/accounts', { username: newUsername(), password: PASSWORD });
    const readSession = () => owner.get('/api/session');
    const waitingForLock = "select pid from pg_stat_activity where wait_event_type = 'Lock'";
    for (let round = 0; round < 8; round++) {
      expect(await tally(4, (index) => (index % 2 ? signUp() : readSession()))).toEqual({ '503 unavailable': 4 });
      expect((await runSql(direct, waitingForLock)).length).toBeLessThanOrEqual(MOST_BACKENDS);
    }
    expect(outcome(await node.readiness())).toBe('503 unavailable');
    expect((await node.run('doctor')).stdout).toContain('the table sessions is locked by the backend with pid');

    await lock.dispose();
    await expect.poll(async () => outcome(await node.readiness())).toBe('200');
    expect(await owner.isSignedIn()).toBe(true);
    expect(outcome(await signUp())).toBe('201');
  });
}

for (const FAST_LANE of ['on', 'off']) {
  test(`a refresh whose commit is answered late can be retried, and a replay still revokes: FAST_LANE=${FAST_LANE}`, async ({
    postgres,
    relay,
    start,
  }) => {
    const network = await relay(await postgres.newDatabase());
    const server = await start({ DATABASE_URL: network.url, FAST_LANE, REFRESH_GRACE_SECONDS: 1 });
    // Only a public client's token rotates.
    const [tv, owner] = [
      await saveApp(server, 'tv', { device_grant: true, new_secret: false, client_secret: undefined }),
      await server.device().signUp(),
    ];
    // A prepared statement's text is sent only once, so the two writes are known by their values.
    for (const write of [/"rotation"/, /AccessToken:/, /commit/]) {
      const first = await tv.logInDevice(owner);
      network.holdAnswerTo(write, 3000);
      expect((await tv.refresh(first)).status, String(write)).toBe(503);
      const retry = await tv.refresh(first);
      expect(retry).toMatchObject({ status: 200 });
      const newest = (await tv.refresh(retry.body)).body;
      expect((await tv.userinfo(newest)).status).toBe(200);

      await sleep(1100);
      expect((await tv.refresh(first)).body.error).toBe('invalid_grant');
      expect((await tv.refresh(newest)).body.error).toBe('invalid_grant');
    }
  });
}

test('an authorization code whose use is answered late can be retried once', async ({ postgres, relay, start }) => {
  const network = await relay(await postgres.newDatabase());
  const { wiki, device } = await start({ DATABASE_URL: network.url });
  const callback = await wiki.begin(await device().signUp());
  network.holdAnswerTo(/update "oauth_records"/, 3000);
  expect((await wiki.finish(callback)).error).toBe('temporarily_unavailable');
  expect((await wiki.userinfo(await wiki.finish(callback))).status).toBe(200);
  expect((await wiki.finish(callback)).error).toBe('invalid_grant');
});

test('a device code whose claim is answered late can be retried once', async ({ postgres, relay, start }) => {
  const network = await relay(await postgres.newDatabase());
  const server = await start({ DATABASE_URL: network.url });
  const tv = await saveApp(server, 'tv', { device_grant: true });
  const code = await tv.newDeviceCode();
  await (await server.device().signUp()).approve(code);
  network.holdAnswerTo(/insert into "oauth_records"/, 3000);
  for (const status of [503, 200, 400]) expect((await tv.poll(code)).status).toBe(status);
});

test("a revocation that is retried after a 503 ends the access token, and a TV's session", async ({
  postgres,
  relay,
  start,
}) => {
  const network = await relay(await postgres.newDatabase());
  const server = await start({ DATABASE_URL: network.url });
  const tv = await saveApp(server, 'tv', { device_grant: true });
  const owner = await server.device().signUp();
  for (const write of [/delete from "oauth_records" where "(id|grant_id)" = /, /update "sessions" set "ended_at"/]) {
    const tokens = await tv.logInDevice(owner);
    network.holdAnswerTo(write, 3000);
    for (const status of [503, 200]) {
      expect((await tv.post('revoke', { token: tokens.refresh_token })).status).toBe(status);
    }
    expect((await tv.userinfo(tokens)).status).toBe(401);
    expect((await owner.ok('GET', '/api/sessions')).sessions).toHaveLength(1);
  }
});

test('saves of one app on two nodes take turns, and so do the checks across apps', async ({ postgres, start }) => {
  const DATABASE_URL = await postgres.newDatabase();
  const [one, other] = await Promise.all([start({ DATABASE_URL }), start({ DATABASE_URL })]);
  await saveApp(one, 'notes');
  for (let round = 0; round < 20; round++) {
    const [renewed] = await Promise.all([saveApp(one, 'notes'), saveApp(other, 'notes', { new_secret: false })]);
    await one.admin.ok('GET', '/api/admin/apps');
    expect(await isAccepted(renewed)).toBe(true);

    const guard = (index) =>
      [one, other][index].admin.call('PUT', `/api/admin/apps/gate-${round}-${index}`, {
        name: 'Site',
        allow: ['staff'],
        gate: [`https://site-${round}.example`],
      });
    expect(await tally(2, guard)).toEqual({ 200: 1, '400 invalid_request': 1 });
  }
});
