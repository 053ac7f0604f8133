import { Readable } from 'node:stream';
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { publishedKeys, signJwt } from '@/lib/core/signing-keys/jwt';
import { maintainKeys } from '@/lib/core/signing-keys/key-store';
import { restoreBackup, writeBackup } from '@/lib/platform/db/backup';
import { rotateKeys } from '@/lib/runtime/cli/keys';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithApps } from '@/lib/tooling/testing/oauth';

const DAY = 24 * 3600;
const ADMIN_TOKEN = 'a'.repeat(32);
const [OLD, NEW, OTHER] = ['o', 'n', 'x'].map((letter) => letter.repeat(32));

const kidOf = (token) => decodeProtectedHeader(token).kid;
const signerOf = async (node) => kidOf(await signJwt(node, {}));

async function start(settings) {
  const started = await startWithApps({ ADMIN_TOKEN, SECRET: OLD, LOG_LEVEL: 'silent', ...settings });
  const { db, settings: own } = started.services;
  const admin = started.device('127.0.0.1', bearer(ADMIN_TOKEN));
  return {
    ...started,
    admin,
    jwks: () => admin.ok('GET', '/oauth/jwks'),
    rotate: (body) => admin.ok('POST', '/api/admin/keys/rotate', body),
    states: async () => (await admin.ok('GET', '/api/admin/keys')).keys.map(({ state }) => state),
    stored: async () => JSON.stringify(await db.selectFrom('signing_keys').selectAll().execute()),
    /** A node that has just started on the same database. */
    nodeWith: (...SECRET) => ({ db, settings: { ...own, SECRET } }),
  };
}

test('a client that keeps the keys for a day verifies every token, and an old token stays a hint', async () => {
  const { shop, device, jwks, rotate, states, stored } = await start();
  const browser = await device().signUp();
  let cached = createLocalJWKSet(await jwks());
  const signingKid = async () => {
    const tokens = await shop.logIn(browser);
    const both = [tokens.id_token, (await shop.refresh(tokens)).body.id_token];
    for (const token of both) await jwtVerify(token, cached);
    expect(kidOf(both[0])).toBe(kidOf(both[1]));
    return kidOf(both[0]);
  };
  const { id_token: id_token_hint } = await shop.logIn(browser);
  const first = await signingKid();

  await rotate();
  const second = await signingKid();
  expect(second).not.toBe(first);
  await jwtVerify(id_token_hint, createLocalJWKSet(await jwks()));

  // This client has not yet seen the third key.
  await rotate();
  await rotate();
  expect(await states()).toEqual(['standby', 'scheduled', 'signing', 'retiring']);
  skipSeconds(DAY - 60);
  expect(await signingKid()).toBe(second);
  cached = createLocalJWKSet(await jwks());
  skipSeconds(120);
  expect([first, second]).not.toContain(await signingKid());

  skipSeconds(6.5 * DAY);
  expect(await states()).toEqual(['standby', 'signing', 'retiring', 'retired']);
  expect((await jwks()).keys.map(({ kid }) => kid)).toEqual([await signingKid(), expect.any(String), second]);
  expect((await shop.logIn(browser, { id_token_hint, prompt: 'none' })).claims.sub).toBe(browser.user.id);
  await browser.get(`/oauth/logout?${new URLSearchParams({ id_token_hint })}`);
  expect(await browser.isSignedIn()).toBe(false);
  expect((await stored()) + JSON.stringify(await jwks())).not.toMatch(/"d\\?":/);
});

test('a hint is refused for another app, or with a key that was withdrawn', async () => {
  const { shop, wiki, device, admin, jwks, rotate } = await start();
  const browser = await device().signUp();
  const refusals = async (id_token_hint) => [
    (await shop.begin(browser, { id_token_hint })).searchParams.get('error'),
    (await device().get(`/oauth/logout?${new URLSearchParams({ id_token_hint })}`)).status,
  ];
  const { id_token } = await shop.logIn(browser);
  expect((await wiki.begin(browser, { id_token_hint: id_token })).searchParams.get('error')).toBe('invalid_request');
  expect(await refusals('not.a.token')).toEqual(['invalid_request', 400]);

  const [, standby] = (await jwks()).keys;
  const withdraw = async () => outcome(await admin.delete(`/api/admin/keys/${kidOf(id_token)}`));
  expect([await withdraw(), await withdraw()]).toEqual(['204', '404 not_found']);
  expect(await refusals(id_token)).toEqual(['invalid_request', 400]);
  const { id_token: next } = await shop.logIn(browser);
  expect(kidOf(next)).toBe(standby.kid);

  const before = (await jwks()).keys;
  await rotate({ leaked: true });
  const after = await jwks();
  expect(after.keys.filter(({ kid }) => before.some((key) => key.kid === kid))).toEqual([]);
  expect(await refusals(next)).toEqual(['invalid_request', 400]);
  await jwtVerify((await shop.logIn(browser)).id_token, createLocalJWKSet(after));
});

describeEachDatabase('the keys', (fresh) => {
  test('follow a change of SECRET, and outlast its loss', async () => {
    const { services, nodeWith } = await start(await fresh());
    const racing = await Promise.all([nodeWith(OLD), nodeWith(OLD)].map(signerOf));
    const [kid] = racing;
    expect(racing).toEqual([kid, kid]);
    await services.db.transaction().execute(async (db) => {
      // In one transaction, so that the running server's own job sees none of the steps.
      const on = (...secrets) => ({ ...nodeWith(...secrets), db });
      await maintainKeys(on(NEW, OLD));
      expect([await signerOf(on(OLD)), await signerOf(on(NEW))]).toEqual([kid, kid]);

      skipSeconds(60);
      const stranded = on(OLD);
      const token = await signJwt(stranded, {});
      expect(kidOf(token)).not.toBe(kid);
      expect((await publishedKeys(stranded)).map((key) => key.kid)).toContain(kid);

      skipSeconds(30 * DAY);
      expect(await signerOf(on(NEW))).toBe(kid);
      await jwtVerify(token, createLocalJWKSet({ keys: await publishedKeys(on(NEW)) }));
    });
  });
});

test('a backup signs under another SECRET', async () => {
  const { services, rotate, states } = await start();
  const token = await signJwt(services, {});
  await rotate({ now: true });
  expect(await states()).toEqual(['standby', 'signing', 'retiring']);

  let backup = '';
  await writeBackup(services.db, '', async (text) => (backup += text));
  const restored = await start({ SECRET: OTHER });
  await restoreBackup(restored.services.db, Readable.from(backup.split('\n')));
  const { id_token } = await restored.shop.logIn(await restored.device().signUp());
  for (const one of [id_token, token]) await jwtVerify(one, createLocalJWKSet(await restored.jwks()));
  expect(await signerOf(restored.nodeWith(OLD))).toBe(await signerOf(services));
});

test("the command rotates a running server's key, but not under another SECRET", async () => {
  const { services } = await start();
  const kid = await signerOf(services);
  const print = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    print.mockRestore();
  });
  for (const name of ['DATA_DIR', 'HOST', 'PUBLIC_URL']) vi.stubEnv(name, services.settings[name]);
  vi.stubEnv('SECRET', OTHER);
  await expect(rotateKeys()).rejects.toThrow('SECRET does not open the signing keys');
  vi.stubEnv('SECRET', OLD);
  await rotateKeys();
  const next = await signerOf(services);
  expect([next === kid, print.mock.lastCall]).toEqual([false, [expect.stringContaining(`${next} signs from now on`)]]);
  expect(await services.db.selectFrom('audit').select(['action', 'actor', 'target']).execute()).toEqual([
    { action: 'key.rotated', actor: 'command line', target: next },
  ]);
});
