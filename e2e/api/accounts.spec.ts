import { newUsername, outcome, PASSWORD } from '../../lib/tooling/testing/device';
import { expect, test } from '../support/fixtures';

test('sign up, sign out and sign in again', async ({ scanpass }) => {
  const device = scanpass.device();
  const username = newUsername();
  const { status, body } = await device.post('/api/accounts', { username, password: PASSWORD });
  expect(status).toBe(201);
  expect(body).toEqual({
    user: { id: expect.any(String), nick: username, avatar_url: expect.any(String) },
    via: 'password',
    next_refresh_time: expect.closeTo(6600, -2),
  });
  expect((await device.get(body.user.avatar_url)).headers.get('content-type')).toBe('image/svg+xml');

  const copied = device.copy();
  expect(outcome(await device.delete('/api/session'))).toBe('204');
  expect(device.cookies.size).toBe(0);
  expect(await copied.isSignedIn()).toBe(false);
  expect(outcome(await device.delete('/api/session'))).toBe('204');
  expect((await device.signInAs({ username })).user).toEqual(body.user);
});

test('a username is the same account however a keyboard sends it', async ({ scanpass }) => {
  const suffix = newUsername();
  const { user } = await scanpass.device().signUp({ username: `mei${suffix}` });
  for (const username of [`Mei${suffix} `, `\u3000ｍｅｉ${suffix}`]) {
    expect((await scanpass.device().signInAs({ username })).user.id).toBe(user.id);
    expect(outcome(await scanpass.device().post('/api/accounts', { username, password: PASSWORD }))).toBe(
      '409 username_taken',
    );
  }
});

test('a wrong password and an unknown name get the same answer', async ({ scanpass }) => {
  const { username } = await scanpass.device().signUp();
  const wrong = await scanpass.device().post('/api/session', { username, password: `${PASSWORD} ` });
  const unknown = await scanpass.device().post('/api/session', { username: "' or 1=1 --", password: PASSWORD });
  expect(outcome(wrong)).toBe('401 wrong_credentials');
  expect(unknown.body).toEqual(wrong.body);
});

test('a sign-up with a bad field says which and why', async ({ scanpass }) => {
  for (const [field, value, detail] of [
    ['username', undefined, 'username is required'],
    ['username', 'two words', 'must be 2 to 64 letters'],
    ['password', 'short', 'at least 8 characters'],
    ['nick', 'x'.repeat(65), 'at most 64 characters'],
    ['nick', 'two\nlines', 'control characters'],
  ]) {
    const { body } = await scanpass
      .device()
      .post('/api/accounts', { username: newUsername(), password: PASSWORD, [field]: value });
    expect(body).toMatchObject({ code: 'invalid_request', field, detail: expect.stringContaining(detail) });
  }
});

test('a damaged cookie is simply no session', async ({ scanpass }) => {
  const device = await scanpass.device().signUp();
  const seal = device.cookies.get('scanpass_session');
  for (const value of ['junk', '%', '*******', seal.slice(0, -8), seal.replace('Fe26.2', 'Fe26.1')]) {
    device.cookies.set('scanpass_session', value);
    expect(await device.isSignedIn()).toBe(false);
    expect((await device.get('/login')).status).toBe(200);
  }
});

test('SIGNUP=closed refuses new accounts, and the pages stop offering them', async ({ launch }) => {
  const device = (await launch({ SIGNUP: 'closed' })).device();
  expect(outcome(await device.post('/api/accounts', { username: 'mei', password: PASSWORD }))).toBe('403 forbidden');
  expect((await device.get('/signin')).body).not.toContain('href="/signup');
  expect((await device.get('/signup')).body).toMatch(/<h1[^>]*>Sign-up is closed/);
});
