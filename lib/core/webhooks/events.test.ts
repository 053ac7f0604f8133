import { SignJWT } from 'jose';
import { expect, test, vi } from 'vitest';
import { deleteUser } from '@/lib/core/accounts/users';
import { createInvitation } from '@/lib/core/links/invitations';
import { revoke } from '@/lib/core/revocation/revoke';
import { closeExpiredSessions, deleteExpiredSessions } from '@/lib/core/session/expiry';
import { deliverDue } from '@/lib/platform/outbox/dispatch';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { startReceiver } from '@/lib/tooling/testing/receiver';
import { forThisTest } from '@/lib/tooling/testing/stores';
import { WEBHOOK_SENDER } from './sender';

const DAY = 24 * 3600;

async function start({ config, ...settings } = {}) {
  const receiver = forThisTest(await startReceiver());
  const started = await startInProcess({ ...settings, config: { webhooks: [receiver.webhook], ...config } });
  const outbox = () => started.services.db.selectFrom('outbox').selectAll().execute();
  /** The data of the events of one type since the last call. */
  const told = async (type) => {
    const isSent = () => deliverDue(started.services, [WEBHOOK_SENDER]).then(async () => !(await outbox()).length);
    await vi.waitUntil(isSent, 20_000);
    const data = receiver.dataOf(type);
    receiver.events = receiver.events.filter((event) => event.type !== type);
    return data;
  };
  return { ...started, receiver, outbox, told };
}

describeEachDatabase('webhooks', (fresh) => {
  test('hear once of the beginning and the end of each session, however it ends', async () => {
    const { device, services, told } = await start({ ...(await fresh()), RATE_LIMITS: 'off' });
    const ended = [];
    const expectEnds = async (...reasons) => {
      const events = await told('session.ended');
      ended.push(...events);
      expect(events.map(({ reason }) => reason).sort()).toEqual(reasons);
    };
    const owner = await device().signUp();
    const screenWithPhone = async (confirmation) => {
      const screen = await device().logInBy(owner, confirmation);
      await device().redeem(await screen.offer());
      return screen;
    };

    const leaver = await device().logInBy(owner);
    await tally(3, () => leaver.copy().delete('/api/session'));
    await expectEnds('signed_out');
    await owner.revoke((await screenWithPhone()).code);
    await expectEnds('revoked', 'revoked');
    const { id } = (await (await screenWithPhone()).devices()).find(({ current }) => current);
    await owner.delete(`/api/sessions/${id}`);
    await expectEnds('revoked', 'revoked');
    await (await device().logInBy(owner)).logInBy(owner);
    await expectEnds('replaced');
    await owner.ok('POST', '/api/account/password', { current_password: PASSWORD, new_password: PASSWORD });
    await expectEnds('password_changed');

    await screenWithPhone({ stay: false });
    skipSeconds(3601);
    await Promise.all([1, 2, 3].map(() => closeExpiredSessions(services)));
    await expectEnds('expired', 'expired');
    await revoke(services, owner.user.id, { action: 'sign_out_all' });
    await expectEnds('revoked');

    await device().signInAs(owner);
    skipSeconds(31 * DAY);
    await Promise.all([deleteExpiredSessions(services), deleteExpiredSessions(services)]);
    await expectEnds('unused');

    await owner.signInAs(owner);
    await (await device().logInBy(owner)).delete('/api/session');
    await device().logInBy(owner, { stay: false });
    skipSeconds(3601);
    await owner.ok('DELETE', '/api/account', { password: PASSWORD });
    await expectEnds('account_deleted', 'expired', 'signed_out');

    const idsOf = (events) => events.map(({ user_id, session_id }) => `${user_id} ${session_id}`).sort();
    expect(idsOf(ended)).toEqual(idsOf(await told('session.created')));
    expect(await deleteUser(services, owner.user.id)).toBe(false);
    expect(await told('user.deleted')).toEqual([{ user_id: owner.user.id, username: owner.username }]);
  });
});

test('an account is reported when it is made or changed, and not when nothing came of it', async () => {
  const issuer = { issuer: 'app', secret: 's'.repeat(32), groups: ['customers'] };
  const { device, services, told, receiver } = await start({ config: { issuers: [issuer] } });
  const owner = await device().signUp({ nick: '梅 "<b>' });
  const user_id = owner.user.id;
  expect((await device().post('/api/accounts', { username: owner.username, password: PASSWORD })).status).toBe(409);
  expect(await told('user.created')).toEqual([{ user_id, username: owner.username, nick: '梅 "<b>' }]);
  expect(receiver.events).toEqual([
    {
      type: 'session.created',
      timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
      data: expect.objectContaining({ user_id }),
    },
  ]);

  const link = await createInvitation(services.db, 'http://a', { groups: ['staff'], uses: 2, days: 1 });
  for (let time = 0; time < 2; time++) {
    await owner.ok('PATCH', '/api/account', { nick: 'Mei' });
    await owner.ok('POST', '/api/account/invitation', { invitation: link.split('=')[1] });
  }
  expect((await told('user.updated')).flatMap(({ fields }) => fields).sort()).toEqual(['groups', 'nick']);

  const scanWith = async (claims) => {
    const token = await new SignJWT({ iss: 'app', sub: '7', aud: services.settings.PUBLIC_URL, ...claims })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1m')
      .sign(Buffer.from(issuer.secret));
    await device().ok('POST', `/api/qr/${(await device().newCode()).key}/scan`, undefined, bearer(token));
  };
  await Promise.all([scanWith({ name: 'Li' }), scanWith({ name: 'Li' })]);
  expect(await told('user.created')).toMatchObject([{ username: null, nick: 'Li' }]);
  await told('user.updated');
  await scanWith({ name: 'Lee', email: 'lee@example.com', email_verified: true });
  expect((await told('user.updated')).flatMap(({ fields }) => fields).sort()).toEqual(['email', 'nick']);
});

test('an event falls with the transaction that caused it', async () => {
  const { device, services, told } = await start();
  const { user } = await device().signUp();
  const failing = services.db.transaction().execute(async (db) => {
    await deleteUser({ ...services, db }, user.id);
    throw new Error('and then');
  });
  await expect(failing).rejects.toThrow('and then');
  expect([await told('user.deleted'), await told('session.ended')]).toEqual([[], []]);
});

test('a scene is reported once for each code that is taken, also by a phone that keeps its session', async () => {
  const scenes = { sale: { title: 'Sale', callback: 'https://shop.example/sale?from=tv' } };
  const { device, services, told } = await start({ config: { scenes } });
  const owner = await device().signUp();
  const screen = await device().logInBy(owner);
  const offer = () => screen.offer({ scene: 'sale', params: { item: '梅 1' } });

  for (const [phone, new_session] of [
    [() => device(), true],
    [() => owner, false],
  ]) {
    const code = await offer();
    expect(await tally(3, () => phone().redeem(code))).toEqual({ 200: 1, '410 expired': 2 });
    expect(await told('scene.redeemed')).toMatchObject([
      {
        user_id: owner.user.id,
        scene: 'sale',
        callback: 'https://shop.example/sale?from=tv&item=%E6%A2%85+1',
        params: { from: 'tv', item: '梅 1' },
        new_session,
      },
    ]);
  }

  await device().redeem(await screen.offer());
  // The screen cancels while the phone's session is being opened.
  const code = await offer();
  const transaction = services.db.transaction.bind(services.db);
  vi.spyOn(services.db, 'transaction').mockImplementationOnce(() => ({
    execute: (work) => screen.answer(code, 'cancel').then(() => transaction().execute(work)),
  }));
  expect((await device().redeem(code)).status).toBe(410);
  expect([await told('scene.redeemed'), (await told('session.ended')).length]).toEqual([[], 1]);
});

test('nothing is written for an event that no webhook takes', async () => {
  const webhook = { url: 'http://127.0.0.1:1/', secret: `whsec_${'A'.repeat(32)}`, events: ['user.deleted'] };
  const { device, outbox } = await start({ config: { webhooks: [webhook] } });
  await (await device().logInBy(await device().signUp())).delete('/api/session');
  expect(await outbox()).toEqual([]);
});

test.for([
  [{ secret: 'hunter2'.repeat(8) }, /webhooks.*secret.*must be whsec_/],
  [{ secret: 'whsec_hunter2A' }, /at least 24 random bytes/],
  [{ secret: `whsec_${'hunter2!'.repeat(8)}` }, /in base64/],
  [{ events: ['user.made'] }, /"user.made" is not an event. There are: user.created/],
  [{ events: [] }, /must name an event/],
  [{ url: 'crm.example/?hunter2' }, /must be a URL/],
])('a webhook with %j stops start-up', async ([fault, message]) => {
  const webhooks = [{ url: 'http://127.0.0.1:1/', secret: `whsec_${'A'.repeat(32)}`, ...fault }];
  const error = await startInProcess({ config: { webhooks } }).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('hunter2');
});
