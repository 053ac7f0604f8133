import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { decodeJwt } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { LOGOUT_SENDER } from '@/lib/core/oauth/back-channel-logout';
import { setGroups } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { deliverDue } from '@/lib/platform/outbox/dispatch';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { SHOP, startWithApps, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { entryRefusal } from './policy';

test.for([
  [{}, [], true],
  [{ allow: ['everyone'] }, [], true],
  [{ allow: ['staff', 'ops'] }, ['ops'], true],
  [{ allow: ['staff'] }, [], false],
  [{ allow: ['staff'] }, ['Staff', 'staff2', 'everyone'], false],
])('the app %j and the groups %j: %s', ([app, groups, expected]) =>
  expect(!entryRefusal({ PROXIMITY: 'off' }, app, groups)).toBe(expected),
);

async function startReceiver() {
  const notices = [];
  const server = createServer(async (request, response) => {
    notices.push(decodeJwt(new URLSearchParams(await text(request)).get('logout_token')));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { notices, backchannel_logout_uri: `http://127.0.0.1:${server.address().port}/` };
}

describeEachDatabase('apps for staff', (fresh) => {
  async function start({ allow = ['staff'], folder, ...settings } = {}) {
    const { notices, backchannel_logout_uri } = await startReceiver();
    const apps = [
      { ...SHOP, allow, backchannel_logout_uri },
      { ...TV_APP, allow },
      { ...WIKI, backchannel_logout_uri },
    ];
    const started = await startWithApps({ config: { apps }, ...(settings.same ?? (await fresh())) }, folder);
    const { services, device } = started;
    const put = ({ user }, ...groups) =>
      services.db.transaction().execute((db) => setGroups({ ...services, db }, user.id, groups));
    const [member, outsider] = [await device().signUp(), await device().signUp()];
    await put(member, 'staff', '研发');
    return { ...started, notices, put, member, outsider };
  }

  test('an outsider is refused at the scan, and the code waits for a member', async () => {
    const { device, tvApp, member, outsider } = await start();
    const screen = device();
    for (const code of [await screen.newCode({ client_id: 'shop' }), await tvApp.newDeviceCode()]) {
      expect(outcome(await outsider.scan(code))).toBe('403 not_allowed');
      expect(outcome(await outsider.confirm(code))).toBe('409 wrong_state');
      expect((await screen.status(code)).body).toMatchObject({ state: 'waiting', version: 1 });
      await member.approve(code);
    }
  });

  test('an outsider with a session gets no code, by redirect or by the widget, and keeps the open apps', async () => {
    const { shop, wiki, outsider, member, services } = await start();
    for (const prompt of [undefined, 'none']) {
      const back = await shop.begin(outsider, { prompt, state: 's' });
      expect([back.host, ...['error', 'state', 'code'].map((name) => back.searchParams.get(name))]).toEqual([
        'shop.example',
        'access_denied',
        's',
        null,
      ]);
    }
    expect(outcome(await outsider.post('/api/widget/code', { client_id: 'shop' }))).toBe('403 not_allowed');
    expect((await outsider.get('/embed?client_id=shop')).body).not.toContain('data-action="continue"');
    expect((await member.get('/embed?client_id=shop')).body).toContain('data-action="continue"');
    expect((await outsider.get('/embed/transfer?client_id=shop')).status).toBe(403);
    expect(await services.db.selectFrom('app_logins').selectAll().execute()).toEqual([]);
    expect((await wiki.logIn(outsider)).claims.sub).toBe(outsider.user.id);
  });

  test('an app that asks for a new login lets an outsider change account', async () => {
    const { shop, outsider, member } = await start();
    const login = await shop.begin(outsider, { prompt: 'login' });
    await outsider.signInAs(member);
    expect((await shop.finish(await shop.resume(outsider, login))).claims.sub).toBe(member.user.id);
  });

  test('leaving between the confirm and the claim opens no session', async () => {
    const { device, tvApp, member, put } = await start();
    const screen = device();
    const [code, deviceCode] = [await screen.newCode({ client_id: 'shop' }), await tvApp.newDeviceCode()];
    await member.approve(code);
    await member.approve(deviceCode);
    await put(member);
    expect(outcome(await screen.claim(code))).toBe('403 not_allowed');
    expect((await tvApp.poll(deviceCode)).body.error).toBe('access_denied');
    expect([(await screen.status(code)).body.state, (await member.devices()).length]).toEqual(['cancelled', 1]);
  });

  async function usesOf(app, tokens) {
    return [
      (await app.userinfo(tokens)).status,
      (await app.send('userinfo', { access_token: tokens.access_token })).status,
      (await app.post('introspect', { token: tokens.access_token })).body.active,
      (await app.server.post('/api/reverse', {}, bearer(tokens.access_token))).status,
      (await app.refresh(tokens)).status,
      (await app.refresh(tokens, { scope: 'openid' })).status,
    ];
  }
  const ALL_REFUSED = [401, 401, false, 401, 400, 400];

  test("leaving ends that app's tokens for good and tells it, and no other app", async () => {
    const { shop, wiki, tvApp, member, put, notices, services } = await start();
    const [ofShop, ofWiki, ofTv] = [
      await shop.logIn(member),
      await wiki.logIn(member),
      await tvApp.logInDevice(member),
    ];
    const unspent = await shop.begin(member);
    await put(member, 'staff');
    expect((await shop.userinfo(ofShop)).status).toBe(200);

    await put(member, 'other');
    await deliverDue(services, [LOGOUT_SENDER]);
    await vi.waitFor(() => expect(notices).toMatchObject([{ aud: 'shop', sid: ofShop.claims.sid }]));
    await put(member, 'staff');
    expect([await usesOf(shop, ofShop), await usesOf(tvApp, ofTv)]).toEqual([ALL_REFUSED, ALL_REFUSED]);
    expect((await shop.finish(unspent)).error).toBe('invalid_grant');
    expect([(await wiki.userinfo(ofWiki)).status, (await member.devices()).length]).toEqual([200, 1]);
  });

  test('a change of "allow" refuses the tokens from before it, and tells the app', async () => {
    const [folder, same] = [tempFolder(), await fresh()];
    onTestFinished(() => removeFolder(folder));
    const before = await start({ folder, same });
    const tokens = await before.shop.logIn(before.member);
    await before.services.close();
    const { shop, notices } = await start({ folder, same, allow: ['ops'] });
    expect(await usesOf(shop, tokens)).toEqual(ALL_REFUSED);
    await vi.waitFor(() => expect(notices).toMatchObject([{ aud: 'shop', sub: before.member.user.id }]), 10_000);
  });

  test('email and groups reach an app by their scopes, by every protocol', async () => {
    const { shop, tvApp, device, member, services } = await start();
    const scope = 'openid email groups';
    const everyWay = async () => {
      const code = await device().newCode({ client_id: 'shop' });
      const deviceCode = (await tvApp.post('device', { scope })).body;
      await member.approve(code);
      await member.approve(deviceCode);
      const claim = await device().ok(
        'POST',
        `/api/qr/${code.key}/claim`,
        { authorization: { scope } },
        bearer(code.secret),
      );
      const all = [
        await shop.logIn(member, { scope }),
        await shop.exchange(claim.authorization),
        await shop.exchange(
          await member.ok('POST', '/api/widget/code', { client_id: 'shop', scope: 'email groups x' }),
        ),
        (await shop.refresh(await shop.logIn(member, { scope }))).body,
        (await tvApp.poll(deviceCode)).body,
      ];
      const userinfos = await Promise.all(all.map(async (tokens) => (await shop.userinfo(tokens)).body));
      return [...all.map(({ id_token }) => decodeJwt(id_token)), ...userinfos].map(
        ({ email, email_verified, groups }) => ({ email, email_verified, groups }),
      );
    };
    const groups = ['staff', '研发'];
    expect(await everyWay()).toEqual(Array(10).fill({ groups }));
    await setEmail(services.db, member.user.id, 'mei@example.com', 'operator');
    expect(await everyWay()).toEqual(Array(10).fill({ email: 'mei@example.com', email_verified: true, groups }));

    const byDefault = await shop.exchange(await member.ok('POST', '/api/widget/code', { client_id: 'shop' }));
    expect(Object.keys((await shop.userinfo(byDefault)).body).join()).not.toMatch(/email|groups/);
  });
});
