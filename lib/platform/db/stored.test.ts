// The samples were written by a released version. They are never edited: every later one must open them.

import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, test, vi } from 'vitest';
import { applyStored } from '@/lib/platform/stored/stored-settings';
import { WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { restoreBackup } from './backup';

const sample = (name) => readFileSync(new URL(`../../tooling/testing/stored/${name}`, import.meta.url), 'utf8');

async function restore(release, settings) {
  const held = JSON.parse(sample(`${release}-browser.json`));
  vi.setSystemTime(held.madeAt);
  const started = await startForOperators({ SECRET: held.secret, ...settings });
  const { db, settings: loaded } = started.services;
  await restoreBackup(db, Readable.from(sample(`${release}-backup.jsonl`).split('\n')));
  await applyStored(db, loaded);
  const browser = started.device();
  browser.cookies.set('scanpass_session', held.cookie);
  return { ...held, ...started, browser };
}

test.for(['0.1', 'format-2', 'format-3'])(
  'the backup, cookie, password and tokens of %s still work',
  async (release) => {
    const { browser, device, tvApp, refreshToken } = await restore(release);
    const { user } = await browser.ok('GET', '/api/session');
    expect(user.nick).toBe('梅');
    expect((await device().signInAs({ username: 'mei' })).user).toEqual(user);
    if (!refreshToken) return;
    const { body: tokens } = await tvApp.refresh({ refresh_token: refreshToken });
    expect((await tvApp.userinfo(tokens)).body.sub).toBe(user.id);
  },
);

test("format-3's groups, passkey, links, gate cookie, keys and console still work", async () => {
  const { browser, device, program, app, ...held } = await restore('format-3', {
    ...WITH_PASSKEYS,
    LOG_LEVEL: 'silent',
  });
  const admin = (path) => program.ok('GET', `/api/admin/${path}`);
  expect(await browser.ok('GET', '/api/account')).toMatchObject({ email: 'mei@example.com', groups: ['staff'] });
  expect((await browser.ok('GET', '/api/passkeys')).passkeys).toMatchObject([{ usable: true }]);
  expect((await browser.offer({ scene: 'offer' })).scene.title).toBe('Offer');
  expect(await admin('brand')).toMatchObject({ name: 'Acme', color: '#0a7d55' });
  expect((await admin('overview')).totals.confirmed).toBe(2);
  expect((await admin('audit?action=app.saved')).entries).toHaveLength(1);
  expect((await admin('deliveries?state=failing')).deliveries).toMatchObject([{ subject: 'user.created' }]);
  expect((await admin('keys')).keys.map(({ opens }) => opens)).toEqual([true, true, true]);
  await jwtVerify(held.idToken, createLocalJWKSet(await browser.ok('GET', '/oauth/jwks')));

  const notes = app({
    client_id: 'notes',
    client_secret: held.clientSecret,
    redirect_uris: ['https://notes.example/back'],
  });
  expect((await notes.logIn(browser)).claims.aud).toBe('notes');
  const site = device('127.0.0.1', { 'x-original-url': 'https://notes.example/' });
  site.cookies.set('__Host-scanpass_gate', held.gateCookie);
  expect((await site.get('/api/gate/nginx')).headers.get('remote-user')).toBe('mei');
  const guest = await device().signUp({ invitation: held.invitation });
  expect((await guest.ok('GET', '/api/account')).groups).toEqual(['staff']);
});
