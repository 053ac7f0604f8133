import { Readable } from 'node:stream';
import { createLocalJWKSet, exportJWK, generateKeyPair, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { signJwt } from '@/lib/core/signing-keys/jwt';
import { DAY_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { backupOf, rowsIn } from '@/lib/tooling/testing/earlier-database';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { restoreBackup } from './backup';

const PASSWORD_HASH =
  '$argon2id$v=19$m=19456,t=2,p=1$t56oCZy8+8oPiCH60LPHCA$9qRp/qLVXav1CM4UPn/14g36mVkrVX3A43OBn0n21jc';
const [FIRST, LATEST] = ['004-disabling', '013-outside-services'];

const user = (id, fields) => ['users', { id, nick: id, avatar: '/a', created_at: 1, ...fields }];
const named = (id, username, created_at = 1) => user(id, { username, created_at, password_hash: PASSWORD_HASH });
const session = (id, via, fields) => [
  'sessions',
  {
    ...{ id, via, user_id: 'u', device: '', address: '', generation: 3, graces: '{}' },
    ...{ created_at: 1, renewed_at: 1, last_used_at: 1, ...fields },
  },
];

describeEachDatabase('old data', (fresh) => {
  async function imported(schema, rows) {
    const started = await startInProcess({ ...(await fresh()), RATE_LIMITS: 'off' });
    const { db, settings } = started.services;
    const told = [];
    const upgrade = { secrets: settings.SECRET, report: (line) => told.push(line) };
    await restoreBackup(db, Readable.from(backupOf(schema, rows)), upgrade);
    /** Those columns of each row, by its id. */
    const read = async (table, ...columns) =>
      Object.fromEntries(
        (await db.selectFrom(table).selectAll().execute()).map((row) => [row.id, columns.map((name) => row[name])]),
      );
    return { ...started, told, read };
  }

  test('each account signs in by the name that it shows, and nobody else can take that', async () => {
    const { device } = await imported(FIRST, [named('1', 'mei\uFE0F'), named('2', 'j\u030Cane')]);
    for (const [id, ...spellings] of [
      ['1', 'mei', 'mei\uFE0F'],
      ['2', 'J\u030Cane', 'j\u030Cane', '\u01F0ane'],
    ]) {
      for (const username of spellings) {
        expect((await device().signInAs({ username })).user.id).toBe(id);
        expect(outcome(await device().post('/api/accounts', { username, password: PASSWORD }))).toBe(
          '409 username_taken',
        );
      }
    }
  });

  test("an account whose name turns out to be another's gets a number, and the operator is told", async () => {
    const deletion = (id, target) => ['audit', { id, at: 1, action: 'user.deleted', actor: '', target, target_id: id }];
    const { device, told } = await imported(LATEST, [
      ...[named('a', 'mei\uFE0F'), named('b', 'mei', 9), named('c', 'mei-2')],
      ...[named('d', 'kim\uFE0F', 2), named('e', 'kim\u034F', 1), named('f', '\u1160\u1160'), named('g', 'lee\uFE0F')],
      ...[deletion('1', 'lee'), deletion('2', 'j\u030Cane'), ['kept_names', { hash: hashToken('mei-3') }]],
    ]);
    const names = { a: 'mei-4', b: 'mei', c: 'mei-2', d: 'kim-2', e: 'kim', f: 'user-2', g: 'lee-2' };
    for (const [id, username] of Object.entries(names))
      expect((await device().signInAs({ username })).user.id).toBe(id);
    expect(told.flatMap((line) => /now signs in as "(.*?)"/.exec(line)?.[1] ?? [])).toEqual(
      ['a', 'f', 'g', 'd'].map((id) => names[id]),
    );
    expect((await device().post('/api/accounts', { username: '\u01F0ane', password: PASSWORD })).status).toBe(409);
  });

  test('sessions get the facts that were left open, and keep those that they have', async () => {
    const token = { id: 'RefreshToken:1', payload: '{"gty":"device_code refresh_token"}', expires_at: 9e12 };
    const { read } = await imported(LATEST, [
      user('u'),
      user('quiet', { remedies: 4, network_mails: 0 }),
      session('password', 'password', { lowest_generation: 2 }),
      session('widget', 'qr', { client_id: 'shop' }),
      session('tv', 'qr', { client_id: 'tv' }),
      session('near', 'paired', { lowest_generation: 3, void_generation: 0, has_cookie: 0, far_from: '[]' }),
      session('far', 'reverse', { lowest_generation: 3, void_generation: 2, has_cookie: 1, far_from: '["::2"]' }),
      ['oauth_records', { ...token, session_id: 'tv' }],
    ]);
    expect(await read('users', 'revocations', 'network_mails')).toEqual({ u: [0, 1], quiet: [4, 0] });
    expect(await read('sessions', 'lowest_generation', 'void_generation', 'has_cookie', 'far_from')).toEqual({
      password: [2, 2, 1, '[]'],
      widget: [0, 0, 1, '["in doubt"]'],
      tv: [0, 0, 0, '["in doubt"]'],
      near: [3, 0, 0, '[]'],
      far: [3, 2, 1, '["::2"]'],
    });
  });

  test('sign-ins make the networks familiar that they would today', async () => {
    const networks = [
      ['qr', '192.168.1.7', '192.168.1.0'],
      ['qr', '172.217.0.9', '172.217.0.9'],
      ['password', '2001:db8:1:2::7', '2001:db8:1:2::/64'],
      ['password', '::1', 'loopback'],
      ['reverse', '203.0.113.5', null],
    ];
    const signIns = networks.map(([via, address]) => [
      'activity',
      { id: address, user_id: 'u', kind: 'signed_in', via, device: '', address, at: Date.now() },
    ]);
    const { read } = await imported(FIRST, [user('u'), ...signIns]);
    expect(await read('activity', 'network')).toEqual(
      Object.fromEntries(networks.map(([, address, network]) => [address, [network]])),
    );
  });

  test("a picture follows its provider unless the account has two, and one that needs the user's token goes", async () => {
    const identity = (user_id, issuer) => ['identities', { issuer, subject: user_id, user_id }];
    const avatar = 'https://pictures.example/1';
    const { read, device } = await imported(FIRST, [
      ...[user('one', { avatar }), user('two', { avatar }), user('own')],
      user('entra', { avatar: 'https://graph.microsoft.com/v1.0/me/photo/$value' }),
      ...[identity('one', 'wechat:1'), identity('one', 'wechat'), identity('two', 'wechat:1'), identity('two', 'qq:1')],
      ...[identity('own', 'qq:1'), identity('entra', 'https://entra.example')],
    ]);
    const { entra, ...others } = await read('users', 'avatar', 'avatar_source');
    expect(others).toEqual({ one: [avatar, 'provider'], two: [avatar, null], own: ['/a', null] });
    expect([(await device().get(entra[0])).status, entra[1]]).toEqual([200, 'provider']);
  });

  test('a grant that was kept for years ends with its last token, and groups count from the import', async () => {
    const began = Date.now();
    const soon = began + DAY_MS;
    const record = (id, grant_id, expires_at) => ['oauth_records', { id, grant_id, expires_at, payload: '{}' }];
    const { read, services } = await imported(LATEST, [
      user('u'),
      ...[record('Grant:1', '1', 9e12), record('RefreshToken:1', '1', soon), record('Grant:2', '2', soon + 1)],
      ['memberships', { user_id: 'u', name: 'by:provider' }],
    ]);
    expect(await read('oauth_records', 'expires_at')).toMatchObject({ 'Grant:1': [soon], 'Grant:2': [soon + 1] });
    const { vouched_at } = await services.db.selectFrom('memberships').selectAll().executeTakeFirst();
    expect(vouched_at).toBeGreaterThanOrEqual(began);
  });

  test('an unsealed key is sealed, and goes on signing', async () => {
    const key = await exportJWK((await generateKeyPair('RS256', { extractable: true })).privateKey);
    const jwk = JSON.stringify({ ...key, kid: 'released', alg: 'RS256', use: 'sig' });
    const { services, device } = await imported(FIRST, [['signing_keys', { id: 1, jwk }]]);
    expect(JSON.stringify(await rowsIn(services.db))).not.toContain(key.d);
    const token = await signJwt(services, {});
    const keys = createLocalJWKSet(await device().ok('GET', '/oauth/jwks'));
    expect((await jwtVerify(token, keys)).protectedHeader.kid).toBe('released');
  });

  test('an import that fails, also in a migration, leaves the database as it was', async () => {
    const { services, device } = await startInProcess(await fresh());
    const upgrade = { secrets: services.settings.SECRET, report: () => undefined };
    for (const [lines, reason] of [
      [backupOf(FIRST, [user('u')]).slice(0, -1), /cut short/],
      [backupOf(FIRST, [user('u', { 'no" such': 1 })]), /column.* "?no" such/],
      [backupOf(FIRST, [user('u'), ['signing_keys', { id: 1, jwk: '{' }]]), /JSON/],
    ]) {
      await expect(restoreBackup(services.db, Readable.from(lines), upgrade)).rejects.toThrow(reason);
      expect(await rowsIn(services.db)).toEqual([]);
    }
    expect(await (await device().signUp()).isSignedIn()).toBe(true);
  });
});
