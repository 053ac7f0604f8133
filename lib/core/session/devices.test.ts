import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { OAuthApp, TV_APP } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';

const OKHTTP = { 'user-agent': 'okhttp/4.12.0' };
const config = { apps: [{ ...TV_APP, name: 'Flix' }] };
const NAME = '<b>客厅</b> TV';

// An unknown field sends the request past the fast path.
const ASKS = {
  'the fast path': (app, device_name) => app.post('device', { device_name }),
  'the library': (app, device_name) => app.post('device', { device_name, model: 'X1' }),
  '/api/qr': (app, device_name) => app.server.post('/api/qr', { client_id: 'tv', device_name }),
};

test.for(Object.keys(ASKS))('a name given by %s is in the lists, and never in the scan', async (way) => {
  const { device, program } = await startForOperators({ config });
  const [owner, app] = [await device().signUp(), new OAuthApp(device('127.0.0.1', OKHTTP), TV_APP)];
  for (const [given, name] of [
    [` ${NAME} `, NAME],
    ['📺'.repeat(64), '📺'.repeat(64)],
    ['', undefined],
  ]) {
    const { body: code } = await ASKS[way](app, given);
    const { body: scan } = await owner.scan(code);
    expect(scan.screen.device).toBe('Flix');
    expect(JSON.stringify(scan)).not.toMatch(/客厅|📺/);
    await owner.confirm(code);
    await (code.device_code ? app.poll(code) : app.server.claim(code));
    const { sessions } = await program.ok('GET', `/api/admin/users/${owner.user.id}`);
    for (const [newest] of [await owner.devices(), sessions])
      expect([newest.device, newest.name]).toEqual(['Flix', name]);
  }
  for (const bad of ['x'.repeat(65), 'a\nb', 'a\u202Eb', '\u200B']) {
    const { status, body } = await ASKS[way](app, bad);
    expect([status, body.error ?? body.code]).toEqual([400, 'invalid_request']);
  }
});

test('only an unknown device is named after its app, in the activity and the audit log too', async () => {
  const { device, program, services } = await startForOperators({ config });
  const owner = await device().signUp();
  const app = new OAuthApp(device('127.0.0.1', OKHTTP), TV_APP);
  const refused = await app.newDeviceCode();
  await owner.scan(refused);
  await owner.cancel(refused);
  await app.logInDevice(owner);
  await new OAuthApp(device('127.0.0.1', { 'user-agent': WINDOWS_CHROME }), TV_APP).logInDevice(owner);
  const { activity } = await owner.ok('GET', '/api/account/activity');
  expect(activity.map(({ kind, device }) => `${kind} ${device}`).sort()).toEqual([
    'login_cancelled Flix',
    'signed_in Chrome · Windows',
    'signed_in Flix',
    'signed_in Unknown device',
  ]);
  expect(JSON.stringify(await program.ok('GET', '/api/admin/audit'))).toContain('"device":"Flix"');

  // As an earlier release stored it.
  await services.db.updateTable('sessions').set({ device: 'Unknown device' }).execute();
  expect((await owner.devices()).map(({ device }) => device)).toEqual(['Flix', 'Flix', 'Unknown device']);
});

describeEachDatabase('renaming', (fresh) => {
  test('the owner renames any device, a screen only itself, and a stranger none', async () => {
    const { device } = await startForOperators(await fresh());
    const [owner, stranger] = [await device().signUp(), await device().signUp()];
    const screen = await device().logInBy(owner);
    const [ofScreen, ofOwner] = await owner.devices();
    const rename = (by, { id }, name) => by.call('PATCH', `/api/sessions/${id}`, { name });
    const names = async () => (await owner.devices()).map(({ name }) => name);

    expect((await rename(screen, ofScreen, 'Hall')).body).toMatchObject({
      id: ofScreen.id,
      name: 'Hall',
      current: true,
    });
    await rename(owner, ofScreen, NAME);
    const refusals = [
      await rename(screen, ofOwner, 'Mine'),
      await rename(stranger, ofScreen, 'Mine'),
      await rename(device(), ofScreen, 'Mine'),
      await rename(owner, ofScreen, 'x'.repeat(65)),
      await rename(owner, ofScreen, undefined),
    ];
    expect(refusals.map(({ status }) => status)).toEqual([403, 404, 401, 400, 400]);
    expect(await names()).toEqual([NAME, undefined]);
    expect((await owner.ok('GET', '/api/account/access')).items[0].device_name).toBe(NAME);

    await rename(owner, ofScreen, '');
    expect(await names()).toEqual([undefined, undefined]);
    await screen.delete('/api/session');
    expect(outcome(await rename(owner, ofScreen, 'Gone'))).toBe('404 not_found');
  });
});
