import { expect, test } from 'vitest';
import { flushLastUses } from '@/lib/core/session/last-use';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, WIKI } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';

const HOUR = 3600;
const FLIX = { ...SHOP, client_id: 'flix', name: 'Flix', device_grant: true };

describeEachDatabase('max_devices', (fresh) => {
  async function start(max_devices, more) {
    const started = await startForOperators({ config: { apps: [WIKI] }, RATE_LIMITS: 'off', ...(await fresh()) });
    const { program, app, device } = started;
    const setCap = (cap) => program.ok('PUT', '/api/admin/apps/flix', { ...FLIX, max_devices: cap, ...more });
    expect((await setCap(max_devices)).max_devices).toBe(max_devices);
    const [flix, owner] = [app(FLIX), await device().signUp()];
    const approved = async (device_name) => {
      const { body: code } = await flix.post('device', { device_name });
      await owner.approve(code, { stay: true });
      return code;
    };
    return {
      ...started,
      flix,
      owner,
      setCap,
      approved,
      tv: async (name) => (await flix.poll(await approved(name))).body,
      replaces: async () => (await owner.scan(await flix.newDeviceCode())).body.replaces,
      working: (...all) => Promise.all(all.map(async (tokens) => (await flix.userinfo(tokens)).status === 200)),
    };
  }

  test('the scan names the least recently used device, which goes only once the new one has tokens', async () => {
    const { flix, owner, device, tv, approved, replaces, working, services } = await start(2);
    let hall = await tv('Hall');
    expect(await replaces()).toBeUndefined();
    const bedroom = await tv('Bedroom');
    expect(await replaces()).toEqual({ device: 'Flix', name: 'Hall' });
    skipSeconds(HOUR);
    hall = (await flix.refresh(hall)).body;
    expect(await replaces()).toEqual({ device: 'Flix', name: 'Bedroom' });

    const neighbour = await flix.logInDevice(await device().signUp());
    const code = await approved('Kitchen');
    await flix.begin(owner);
    expect(await working(bedroom)).toEqual([true]);
    skipSeconds(100);
    expect(await working(hall)).toEqual([true]);
    await flushLastUses(services);
    const kitchen = (await flix.poll(code)).body;
    expect(await working(hall, bedroom, kitchen, neighbour)).toEqual([true, false, true, true]);
    expect((await flix.refresh(bedroom)).body.error).toBe('invalid_grant');
    expect((await owner.devices()).map(({ name }) => name)).toEqual(['Kitchen', 'Hall', undefined]);
    const ended = services.db.selectFrom('sessions').select('end_reason').where('name', '=', 'Bedroom');
    expect(await ended.execute()).toEqual([{ end_reason: 'replaced' }]);
    const { activity } = await owner.ok('GET', '/api/account/activity');
    expect(activity.filter(({ kind }) => kind === 'device_replaced')).toMatchObject([{ device: 'Bedroom' }]);
  });

  test.for(['userinfo', 'userinfo by POST', 'introspect'])('%s counts as use', async (way) => {
    const { flix, tv, replaces } = await start(2);
    const hall = await tv('Hall');
    await tv('Bedroom');
    skipSeconds(660);
    if (way === 'userinfo') await flix.userinfo(hall);
    else if (way === 'introspect') await flix.post(way, { token: hall.access_token });
    else await flix.send('userinfo', { access_token: hall.access_token });
    expect((await replaces()).name).toBe('Bedroom');
  });

  test('every way in counts', async () => {
    const { flix, owner, device, tv, working } = await start(1);
    const claimed = async (screen) => {
      const code = await screen.newCode({ client_id: 'flix' });
      await owner.approve(code);
      const claim = await screen.ok('POST', `/api/qr/${code.key}/claim`, { authorization: {} }, bearer(code.secret));
      return flix.exchange(claim.authorization);
    };
    let last = await tv();
    for (const enter of [
      () => flix.logIn(owner),
      () => claimed(device()),
      async () => flix.exchange(await owner.ok('POST', '/api/widget/code', { client_id: 'flix' })),
      () => claimed(device('127.0.0.1', { origin: SHOP.origins[0] })),
      tv,
    ]) {
      const next = await enter();
      expect(await working(last, next)).toEqual([false, true]);
      last = next;
    }
  });

  test('a browser counts once, and loses only that app, which is told', async () => {
    const { flix, wiki, owner, tv, working, services } = await start(1, {
      backchannel_logout_uri: 'http://127.0.0.1:1/',
    });
    const [first, second, ofWiki] = [await flix.logIn(owner), await flix.logIn(owner), await wiki.logIn(owner)];
    expect(await working(first, second)).toEqual([true, true]);
    await tv();
    expect([await working(first, second, ofWiki), await owner.isSignedIn()]).toEqual([[false, false, true], true]);
    const notices = await services.db.selectFrom('outbox').select(['receiver', 'payload']).execute();
    expect(notices).toEqual([{ receiver: 'logout:flix', payload: expect.stringContaining(first.claims.sid) }]);
  });

  test('a lowered cap holds from the next login, whose scan says how many go', async () => {
    const { tv, setCap, replaces, working } = await start(3);
    const earlier = [await tv('A'), await tv('B'), await tv('C')];
    await setCap(2);
    expect(await replaces()).toEqual({ device: 'Flix', name: 'A', others: 1 });
    expect(await working(...earlier, await tv())).toEqual([false, false, true, true]);
  });

  test.for([1, 3])('of logins that race, exactly %i stay', async (cap) => {
    const { flix, approved, working } = await start(cap);
    const all = [];
    for (let round = 0; round < 3; round++) {
      const codes = await Promise.all(Array.from({ length: 8 }, () => approved()));
      all.push(...(await Promise.all(codes.map(async (code) => (await flix.poll(code)).body))));
      expect((await working(...all)).filter(Boolean)).toHaveLength(cap);
    }
  });
});
