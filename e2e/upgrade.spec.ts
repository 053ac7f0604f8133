// Runs the latest release with data in it, and then this one in its place. EARLIER_RELEASE is a built checkout of it.

import { join } from 'node:path';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { Authenticator } from '../lib/tooling/testing/authenticator';
import { bearer, Device } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { hasPostgres, startPostgres } from '../lib/tooling/testing/postgres';
import { freePort } from '../lib/tooling/testing/processes';
import { expect, test } from './support/fixtures';
import { ROOT } from './support/scanpass';

const { EARLIER_RELEASE } = process.env;
const ADMIN_TOKEN = 'a-token-for-the-operator';

test('codes that are under way in Redis end cleanly', async ({ launch, redis }) => {
  test.skip(!EARLIER_RELEASE, 'EARLIER_RELEASE is missing');
  const command = [process.execPath, join(EARLIER_RELEASE, 'dist/scanpass.js')];
  const server = await launch({ command, REDIS_URL: (await redis()).url });
  const phone = await server.device().signUp();
  const [code, offer] = [await phone.newCode(), await phone.offer()];
  await phone.approve(code);
  await server.stop();
  server.args = [join(ROOT, 'dist/scanpass.js')];
  await server.start();
  expect([(await server.device().claim(code)).status, (await server.device().redeem(offer)).status]).toEqual([
    410, 410,
  ]);
});

for (const database of ['SQLite', 'PostgreSQL']) {
  test(`on ${database}, cookies, passkeys, tokens, gate cookies and the console's settings hold`, async ({
    launch,
    owned,
  }) => {
    test.skip(
      !EARLIER_RELEASE || (database === 'PostgreSQL' && !hasPostgres),
      'EARLIER_RELEASE or PostgreSQL is missing',
    );
    const [PORT, sitePort] = [await freePort(), await freePort()];
    const [PUBLIC_URL, site] = [`http://localhost:${PORT}`, `http://127.0.0.1:${sitePort}`];
    const DATABASE_URL = database === 'SQLite' ? undefined : await owned(await startPostgres()).newDatabase();
    const command = [process.execPath, join(EARLIER_RELEASE, 'dist/scanpass.js')];
    const server = await launch({ command, PORT: sitePort, PUBLIC_URL, DATABASE_URL, ADMIN_TOKEN });
    // One server answers for both names, as it would behind a proxy.
    const device = (headers) =>
      new Device(PUBLIC_URL, headers, (url, init) => fetch(url.replace(PUBLIC_URL, site), init));
    const [admin, authenticator] = [device(bearer(ADMIN_TOKEN)), new Authenticator(PUBLIC_URL)];

    const notes = { redirect_uris: ['https://notes.example/back'], gate: [site], allow: ['staff'] };
    const { client_secret } = await admin.ok('PUT', '/api/admin/apps/notes', { ...notes, new_secret: true });
    await admin.ok('PUT', '/api/admin/brand', { name: 'Acme', color: '#0a7d55' });
    await admin.ok('PUT', '/api/admin/scenes/offer', { title: 'Offer', callback: 'https://notes.example/offer' });
    const phone = await authenticator.signUp(device(), { username: 'mei' });
    await admin.ok('PATCH', `/api/admin/users/${phone.user.id}`, { groups: ['staff'] });
    const [screen, byPassword] = [await device().logInBy(phone), await device().signUp()];
    const app = new OAuthApp(device(), { client_id: 'notes', client_secret, ...notes });
    const tokens = await app.logIn(screen);
    const visitor = new Device(site, { 'x-original-url': `${site}/` });
    let url = '/api/gate/nginx';
    for (const browser of [visitor, visitor, screen, visitor]) url = (await browser.get(url)).headers.get('location');
    const guest = async () => (await visitor.get('/api/gate/nginx')).headers.get('remote-user');
    expect(await guest()).toBe('mei');

    await server.stop();
    server.args = [join(ROOT, 'dist/scanpass.js')];
    await server.start();

    expect(server.output).toContain('Upgrading the database');
    await admin.ok('GET', '/api/admin/checklist');
    expect(await Promise.all([phone, screen, byPassword].map((one) => one.isSignedIn()))).toEqual([true, true, true]);
    expect(await guest()).toBe('mei');
    expect((await authenticator.signIn(device())).body.user.id).toBe(phone.user.id);
    await device().signInAs(byPassword);
    await device().logInBy(phone);
    expect((await app.userinfo(tokens)).body.sub).toBe(phone.user.id);
    expect((await app.refresh(tokens)).status).toBe(200);
    await jwtVerify(tokens.id_token, createLocalJWKSet(await admin.ok('GET', '/oauth/jwks')));
    expect((await app.logIn(screen)).claims.aud).toBe('notes');
    expect(await admin.ok('GET', '/api/admin/brand')).toMatchObject({ name: 'Acme', color: '#0a7d55' });
    expect((await screen.offer({ scene: 'offer' })).scene.title).toBe('Offer');
  });
}
