// The samples were written by a released version. They are never edited: every later one must open them.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { applyStored } from '@/lib/platform/console-settings/stored-settings';
import { WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { backupOf, openAt, openUnmigrated, rowsIn } from '@/lib/tooling/testing/earlier-database';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { restoreBackup } from './backup';
import { QUIETLY } from './migrate';
import { openDatabase } from './open';

const bytesOf = (name) => readFileSync(new URL(`../../tooling/testing/stored/${name}`, import.meta.url));
const sample = (name) => bytesOf(name).toString();

const RELEASES = ['0.1', 'format-2', 'format-3', 'format-4', 'format-5'];

async function start(release, settings) {
  const held = JSON.parse(sample(`${release}-browser.json`));
  vi.setSystemTime(held.madeAt);
  const started = await startForOperators({ SECRET: held.secret, ...settings });
  const browser = started.device();
  browser.cookies.set('scanpass_session', held.cookie);
  return { ...held, ...started, browser };
}

async function restore(release, settings) {
  const started = await start(release, settings);
  const { db, settings: loaded } = started.services;
  await restoreBackup(db, Readable.from(sample(`${release}-backup.jsonl`).split('\n')), {
    ...QUIETLY,
    secrets: loaded.SECRET,
  });
  await applyStored(db, loaded);
  return started;
}

function emptyFolder() {
  const DATA_DIR = tempFolder();
  onTestFinished(() => removeFolder(DATA_DIR));
  return DATA_DIR;
}

/** The sample of format 3 has its rows in the write-ahead log, where that release's server left them. */
function folderOf(release) {
  const DATA_DIR = emptyFolder();
  for (const file of release === 'format-3' ? ['scanpass.db', 'scanpass.db-wal'] : ['scanpass.db']) {
    writeFileSync(join(DATA_DIR, file), gunzipSync(bytesOf(`${release}-${file}.gz`)));
  }
  return DATA_DIR;
}

const openFiles = (release, settings) => start(release, { DATA_DIR: folderOf(release), ...settings });

async function expectWhole({ browser, device, tvApp, refreshToken }, release) {
  const { user } = await device().signInAs({ username: 'mei' });
  expect(user.nick).toBe('梅');
  // The first form of the cookie is no longer read.
  expect((await browser.get('/api/session')).body.user).toEqual(release === '0.1' ? undefined : user);
  if (!refreshToken) return;
  const { body: tokens } = await tvApp.refresh({ refresh_token: refreshToken });
  expect((await tvApp.userinfo(tokens)).body.sub).toBe(user.id);
}

describeEachDatabase('a backup', (fresh) => {
  test.for(RELEASES)('the cookie, password and tokens of %s still work', async (release) => {
    await expectWhole(await restore(release, await fresh()), release);
  });

  // A sample's files and its backup were not taken at one moment, so each is the source of the other in turn.
  test.for(RELEASES.flatMap((release) => ['files', 'backup'].map((source) => [release, source])))(
    'from the %s %s, an import gives the rows of an upgrade in place',
    async ([release, source]) => {
      const { secret, madeAt } = JSON.parse(sample(`${release}-browser.json`));
      vi.setSystemTime(madeAt);
      onTestFinished(() => vi.useRealTimers());
      const empty = async () => ({ DATA_DIR: emptyFolder(), SECRET: [secret], ...(await fresh()) });
      const [upgraded, imported] = [await empty(), await empty()];

      let lines = sample(`${release}-backup.jsonl`).trimEnd().split('\n');
      const { schema } = JSON.parse(lines[0]);
      if (source === 'files') {
        const files = await openUnmigrated({ DATA_DIR: folderOf(release) });
        lines = backupOf(schema, await rowsIn(files).finally(() => files.destroy()));
      }
      const rows = lines.slice(1, -1).map((line) => JSON.parse(line));
      if (source === 'files' && !upgraded.DATABASE_URL) upgraded.DATA_DIR = folderOf(release);
      else await (await openAt(upgraded, schema, rows)).destroy();

      const upgrade = { ...QUIETLY, secrets: [secret] };
      const both = [await openDatabase(upgraded, undefined, upgrade), await openDatabase(imported)];
      onTestFinished(() => Promise.all(both.map((db) => db.destroy())));
      await restoreBackup(both[1], Readable.from(lines), upgrade);
      const [inPlace, byImport] = await Promise.all(both.map(rowsIn));
      expect(inPlace.length).toBeGreaterThanOrEqual(rows.length);
      expect(byImport).toEqual(inPlace);
    },
  );
});

test.for(RELEASES)("SQLite's files of %s open whole", async (release) => {
  await expectWhole(await openFiles(release), release);
});

test.for([
  ['backup', restore],
  ['files', openFiles],
])("from format-3's %s, groups, passkey, links, gate cookie, keys and console work", async ([, open]) => {
  const { browser, device, program, app, ...held } = await open('format-3', {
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

test.for([
  ['backup', restore],
  ['files', openFiles],
])(
  "from format-4's %s, origins, proximity, mail settings, sealed settings and an admin's invitation hold",
  async ([, open]) => {
    const { browser, device, program, nearCookie, farCookie, invitation, services } = await open(
      'format-4',
      WITH_PASSKEYS,
    );
    expect(services.settings).toMatchObject({
      SIGNUP: 'closed',
      SMTP_URL: 'smtp://user:sealed@127.0.0.1:1',
      config: {
        providers: [{ client_secret: 'sealed-provider-secret' }],
        webhooks: [{ id: 'crm', url: expect.stringContaining('?key=sealed') }],
      },
    });
    expect((await program.ok('GET', '/api/admin/apps/tv/status')).last_login_at).toBeDefined();
    const chosen = services.db.selectFrom('users').select('username').where('avatar_source', '=', 'user');
    expect(await chosen.execute()).toEqual([{ username: 'mei' }]);
    expect((await browser.ok('GET', '/api/account')).network_mails).toBe(false);
    const { items } = await browser.ok('GET', '/api/account/access');
    expect(items.find(({ kind }) => kind === 'passkey')).toMatchObject({ is_new: true, address: '127.0.0.1' });
    const enter = async (cookie) =>
      outcome(
        await device().post(
          '/api/widget/code',
          { client_id: 'bank', code_challenge: 'c'.repeat(43) },
          { cookie: `scanpass_session=${cookie}` },
        ),
      );
    expect([await enter(nearCookie), await enter(farCookie)]).toEqual([expect.stringMatching(/^200/), '403 too_far']);
    const isOpen = async () => (await device().post('/api/accounts/options', { username: 'guest', invitation })).status;
    expect(await isOpen()).toBe(200);
    await program.ok('DELETE', `/api/admin/users/${(await browser.ok('GET', '/api/session')).user.id}/sessions`);
    expect(await isOpen()).toBe(410);
  },
);

test.for([
  ['backup', restore],
  ['files', openFiles],
])(
  "from format-5's %s, the choice to stay, a provider's groups, a pairing, a passkey's session and a reserved name hold",
  async ([, open]) => {
    const { browser, device, program, services, memberId, pairedCookie, passkeyCookie } = await open(
      'format-5',
      WITH_PASSKEYS,
    );
    const holder = (cookie) => device('127.0.0.1', { cookie: `scanpass_session=${cookie}` });
    expect((await browser.scan(await device().newCode())).body.stay).toBe(false);
    expect(await (await device().logInBy(holder(pairedCookie))).isSignedIn()).toBe(true);
    const paired = await services.db.selectFrom('sessions').selectAll().where('via', '=', 'paired').executeTakeFirst();
    expect(paired.settles_at).toBe(paired.created_at + 600_000);
    const { items } = await holder(passkeyCookie).ok('GET', '/api/account/access');
    expect(items.filter(({ in_use }) => in_use)).toMatchObject([{ kind: 'passkey' }]);
    expect(outcome(await device().post('/api/accounts', { username: 'gone', password: PASSWORD }))).toBe(
      '409 username_taken',
    );

    const staff = async () => (await program.ok('GET', '/api/admin/users?query=group:staff')).users.map(({ id }) => id);
    skipSeconds(29 * 86_400);
    expect(await staff()).toEqual([memberId]);
    skipSeconds(2 * 86_400);
    expect(await staff()).toEqual([]);
  },
);

test.for([
  ['backup', restore],
  ['files', openFiles],
])("from format-5's %s, an undo, a device's name and a rotated token's long life hold", async ([, open]) => {
  const { device, tvApp, rotatedToken, undoneKey } = await open('format-5');
  const owner = await device().signInAs({ username: 'bo' });
  expect(await owner.outcomeOf({ key: undoneKey })).toMatchObject({
    state: 'undone',
    taken_back: { signed_out: true },
  });
  expect((await owner.devices()).map(({ name }) => name)).toContain('Living room');
  skipSeconds(100 * 86_400);
  expect((await tvApp.refresh({ refresh_token: rotatedToken })).status).toBe(200);
});
