import { PNG } from 'pngjs';
import { IPHONE, outcome, PASSWORD, WINDOWS_CHROME } from '../../lib/tooling/testing/device';
import { expect, test as base } from '../support/fixtures';

const test = base.extend({
  phone: async ({ scanpass }, use) => use(await scanpass.device({ 'user-agent': IPHONE }).signUp()),
  desktop: async ({ scanpass, phone }, use) =>
    use(await scanpass.device({ 'user-agent': WINDOWS_CHROME }).logInBy(phone)),
});

const idOf = async (device) => (await device.devices()).find(({ current }) => current).id;

test('the list says how each device got in, and one can be ended', async ({ phone, desktop }) => {
  expect(await phone.devices()).toMatchObject([
    { via: 'qr', device: 'Chrome · Windows', approved_by: 'Safari · iPhone', address: '127.0.0.1', current: false },
    { via: 'password', device: 'Safari · iPhone', approved_by: null, current: true },
  ]);
  expect(outcome(await phone.delete(`/api/sessions/${await idOf(desktop)}`))).toBe('204');
  expect([await desktop.isSignedIn(), await phone.isSignedIn()]).toEqual([false, true]);
});

test('ending all others leaves this device and other accounts alone', async ({ scanpass, phone, desktop }) => {
  const stranger = await scanpass.device().signUp();
  expect(outcome(await stranger.delete(`/api/sessions/${await idOf(desktop)}`))).toBe('404 not_found');
  expect(await desktop.isSignedIn()).toBe(true);
  expect(outcome(await phone.delete('/api/sessions'))).toBe('204');
  expect([await desktop.isSignedIn(), await phone.isSignedIn(), await stranger.isSignedIn()]).toEqual([
    false,
    true,
    true,
  ]);
});

test('a session made by a code cannot change credentials or end others, but can end itself', async ({
  phone,
  desktop,
}) => {
  const answers = [
    await desktop.delete(`/api/sessions/${await idOf(phone)}`),
    await desktop.delete('/api/sessions'),
    await desktop.post('/api/account/password', { current_password: PASSWORD, new_password: 'another password' }),
    await desktop.delete('/api/account', { password: PASSWORD }),
  ];
  expect(answers.map(outcome)).toEqual(Array(4).fill('403 sign_in_required'));
  expect(outcome(await desktop.delete(`/api/sessions/${await idOf(desktop)}`))).toBe('204');
  expect(await phone.devices()).toHaveLength(1);
});

test('revoking the approver between confirm and claim fails the claim', async ({ scanpass, phone }) => {
  const [laptop, desktop] = [await scanpass.device().signInAs(phone), scanpass.device()];
  const code = await desktop.newCode();
  await phone.approve(code);
  await laptop.delete(`/api/sessions/${await idOf(phone)}`);
  expect(outcome(await desktop.claim(code))).toBe('410 expired');
  expect(await laptop.devices()).toHaveLength(1);
});

test('a new password needs the old one, and ends the other sessions', async ({ scanpass, phone, desktop }) => {
  const change = (current_password) =>
    phone.post('/api/account/password', { current_password, new_password: 'another password' });
  const signIn = (password) => scanpass.device().post('/api/session', { username: phone.username, password });
  expect(outcome(await change('a guess'))).toBe('401 wrong_credentials');
  expect(await desktop.isSignedIn()).toBe(true);
  expect(outcome(await change(PASSWORD))).toBe('204');
  expect([await desktop.isSignedIn(), await phone.isSignedIn()]).toEqual([false, true]);
  expect([outcome(await signIn(PASSWORD)), outcome(await signIn('another password'))]).toEqual([
    '401 wrong_credentials',
    '200',
  ]);
});

test('an avatar must be a real picture, and a refused change loses nothing', async ({ phone }) => {
  const edit = (body) => phone.call('PATCH', '/api/account', body);
  const png = PNG.sync.write(new PNG({ width: 2, height: 2 }));
  const { user } = (await edit({ nick: ' Mei ', avatar: `data:image/png;base64,${png.toString('base64')}` })).body;
  expect(user.nick).toBe('Mei');

  const svg = btoa('<svg onload="alert(1)"/>');
  for (const avatar of [
    `data:image/svg+xml;base64,${svg}`,
    `data:image/png;base64,${svg}`,
    'https://other.example/a.png',
  ]) {
    expect((await edit({ nick: 'Lost', avatar })).body).toMatchObject({ code: 'invalid_request', field: 'avatar' });
  }
  expect((await edit({})).body.user).toEqual(user);
  expect(Buffer.from(await (await phone.fetch(user.avatar_url)).arrayBuffer())).toEqual(png);
  await edit({ avatar: 'generated' });
  expect(outcome(await phone.get(user.avatar_url))).toBe('404 not_found');
});

test('deleting the account needs its password, ends every session and keeps the name from others', async ({
  scanpass,
  phone,
  desktop,
}) => {
  expect(outcome(await phone.delete('/api/account'))).toBe('400 invalid_request');
  expect(outcome(await phone.delete('/api/account', { password: 'a guess' }))).toBe('401 wrong_credentials');
  expect(outcome(await phone.delete('/api/account', { password: PASSWORD }))).toBe('204');
  expect(await desktop.isSignedIn()).toBe(false);
  const successor = await scanpass.device().post('/api/accounts', { username: phone.username, password: PASSWORD });
  expect(outcome(successor)).toBe('409 username_taken');
});
