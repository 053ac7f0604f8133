// Each request goes to its route, and again straight to oidc-provider. The two must not differ.
import fc from 'fast-check';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { expect, test, vi } from 'vitest';
import { accountOf } from '@/lib/core/accounts/identities';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { join } from '@/lib/core/groups/groups';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { findRecord } from '@/lib/core/oauth/tokens/records';
import { findCode } from '@/lib/core/qr-codes/records';
import { loginRef } from '@/lib/core/qr-login/login-keys';
import { changeUser } from '@/lib/core/user-admin/operations';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { DEVICE_GRANT, SHOP, startWithApps, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';

const lane = vi.hoisted(() => ({ open: true, taken: 0 }));
vi.mock('./fast-path', async (importOriginal) => {
  const closable = (fastPath) => async (call) => {
    const answer = lane.open ? await fastPath(call) : undefined;
    if (answer) lane.taken += 1;
    return answer;
  };
  return Object.fromEntries(
    Object.entries(await importOriginal()).map(([name, fastPath]) => [name, closable(fastPath)]),
  );
});

const BOX = { ...SHOP, device_grant: true };
const mostly = (usual, ...odd) =>
  fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...odd));
const basic = (text) => `Basic ${btoa(text)}`;
const secretField = `client_secret=${encodeURIComponent(BOX.client_secret)}`;

const envelope = (method) =>
  fc.record({
    method: mostly([method], 'GET', 'POST', 'OPTIONS'),
    query: mostly([''], '?scope=openid', '?access_token=a', '?client_id=wiki'),
    accept: mostly(['application/json', '*/*'], 'text/html', 'text/*', 'image/png'),
    origin: mostly([undefined, undefined, 'https://shop.example'], 'https://other.example', 'null', ''),
  });
const client = mostly(
  [
    ['client_id=tv'],
    [`client_id=shop&${secretField}`],
    ['', basic(`shop:${encodeURIComponent(BOX.client_secret)}`)],
    ['client_id=shop', basic(`shop:${BOX.client_secret}`)],
    ['', basic('tv:')],
  ],
  [''],
  ['client_id=shop'],
  ['client_id=shop&client_secret=wrong'],
  ['client_id=tv&client_secret=any'],
  ['client_id=tv&client_secret='],
  ['client_id=tv&client_id=tv'],
  ['client_id=unknown'],
  ['client_id=wiki&client_secret=secret'],
  ['client_id=tv', basic(`shop:${BOX.client_secret}`)],
  ['client_id=tv', 'Bearer any'],
  [secretField, basic(`shop:${BOX.client_secret}`)],
  ['', basic('shop:')],
  ['', basic('shop:%')],
);
const type = mostly(
  ['application/x-www-form-urlencoded', 'application/x-www-form-urlencoded; charset=UTF-8'],
  'application/json',
  'application/x-www-form-urlencoded; charset=utf-16',
);

describeEachDatabase('the fast path answers as oidc-provider does', (fresh) => {
  const start = async () =>
    startWithApps({ ...(await fresh()), RATE_LIMITS: 'off', config: { apps: [BOX, WIKI, TV_APP] } });

  async function compare(
    { device },
    path,
    requests,
    { essence = (body) => body, fill = (body) => body, numRuns = 300 } = {},
  ) {
    let taken = 0;
    const property = fc.asyncProperty(requests, async ([{ method, query, ...headers }, more, body]) => {
      const ask = async (open) => {
        const form = method === 'POST' && body ? await fill(body) : undefined;
        Object.assign(lane, { open, taken: 0 });
        const given = Object.entries({ ...headers, ...more }).filter(([, value]) => value !== undefined);
        const init = { method, headers: Object.fromEntries(given), body: form };
        const response = await device().fetch(path + query, init);
        const text = await response.text();
        taken += lane.taken;
        const answered = [...response.headers].filter(([name]) => name !== 'x-request-id');
        return [response.status, answered, text.startsWith('{') ? await essence(JSON.parse(text)) : text];
      };
      expect(await ask(true)).toEqual(await ask(false));
    });
    await fc.assert(property, { seed: 8628, numRuns });
    lane.open = true;
    expect(taken).toBeGreaterThan(numRuns / 15);
  }

  const forms = (fields) =>
    fc
      .tuple(envelope('POST'), client, type, fields)
      .map(([envelope, [own, authorization], contentType, rest]) => [
        envelope,
        { authorization, 'content-type': contentType },
        [own, rest].filter(Boolean).join('&'),
      ]);

  test('for a poll', async () => {
    const app = await start();
    const [phone, box] = [await app.device().signUp(), app.app(BOX)];
    const expired = await app.tvApp.newDeviceCode();
    skipSeconds(301);
    const [waiting, scanned, cancelled, claimed] = await Promise.all([1, 2, 3, 4].map(app.tvApp.newDeviceCode));
    for (const code of [scanned, cancelled]) await phone.scan(code);
    await phone.cancel(cancelled);
    await phone.approve(claimed).then(() => app.tvApp.poll(claimed));
    const browsers = await phone.newCode({ client_id: 'tv' });
    const poll = ({ device_code }) => `grant_type=${DEVICE_GRANT}&device_code=${device_code}`;
    const oddCodes = [`${waiting.key}.wrong`, waiting.key, '', `${browsers.key}.${browsers.secret}`];
    const fields = mostly(
      [waiting, scanned, await box.newDeviceCode(), await box.newDeviceCode(), cancelled].map(poll),
      ...[expired, claimed, ...oddCodes.map((device_code) => ({ device_code }))].map(poll),
      `${poll(waiting)}&device_code=again`,
      `${poll(waiting)}&client_assertion=any`,
      `grant_type=password&device_code=${waiting.device_code}`,
    );
    await compare(app, '/oauth/token', forms(fields));
  });

  test('for a new device code', async () => {
    const app = await start();
    const fields = mostly(
      ['', 'scope=openid+profile', 'scope=openid+openid+email+offline_access', 'scope=https://a.example/read'],
      ...['scope=', 'scope=a++b', 'scope=%22', 'scope=a&scope=b', 'nonce=n', 'scope=openid&nonce=n', 'request=a'],
    );
    await compare(app, '/oauth/device', forms(fields), {
      async essence(body) {
        if (!body.key) return body;
        const { clientId, deviceGrant } = await findCode(app.services.ephemeral, loginRef(body.key));
        return [Object.keys(body), body.interval, body.verification_uri, clientId, deviceGrant];
      },
    });
  });

  test('for a refresh, and in what it stores', async () => {
    const app = await start();
    skipSeconds(0);
    const browser = await app.device().signUp({ nick: '梅' });
    await setEmail(app.services.db, browser.user.id, 'mei@example.com', 'operator');
    await join(app.services.db, browser.user.id, ['staff']);
    const stored = async (kind, token) => {
      const { grantId, rotation, ...fields } = await findRecord(app.services, kind, token);
      return {
        ...fields,
        jti: token.length,
        rotation: rotation?.generation,
        grantId: grantId.length,
        sid: fields.sid?.length,
      };
    };
    const logins = {
      code: () => app.shop.logIn(browser, { nonce: 'n' }),
      device: () => app.tvApp.logInDevice(browser),
      narrow: () => app.shop.logIn(browser, { scope: 'openid' }),
      wide: () => app.shop.logIn(browser, { scope: 'openid profile email groups' }),
      noOpenId: () => app.shop.logIn(browser, { scope: 'profile' }),
      offline: () => app.shop.logIn(browser, { scope: 'openid offline_access', prompt: 'consent' }),
      widget: async () => app.shop.exchange(await browser.ok('POST', '/api/widget/code', { client_id: 'shop' })),
      again: async () => (await app.shop.refresh(await logins.code())).body,
      async spent() {
        const tokens = await logins.code();
        return app.shop.refresh(tokens).then(() => tokens);
      },
    };
    const fields = fc
      .tuple(
        fc.constantFrom(...Object.keys(logins)),
        mostly([''], '&scope=openid', '&scope=', '&refresh_token=b', '&resource=a'),
      )
      .map(([login, more]) => `grant_type=refresh_token&refresh_token={${login}}${more}`);
    const fill = async (body) => {
      const [place, login] = /\{(\w+)\}/.exec(body);
      return body.replace(place, (await logins[login]()).refresh_token);
    };
    const essence = async ({ access_token, refresh_token, id_token, ...rest }) => {
      if (!access_token) return rest;
      const claims = id_token && decodeJwt(id_token);
      const idToken = id_token && [decodeProtectedHeader(id_token), { ...claims, sid: claims.sid.length }];
      return [rest, idToken, await stored('AccessToken', access_token), await stored('RefreshToken', refresh_token)];
    };
    await compare(app, '/oauth/token', forms(fields), { essence, fill, numRuns: 150 });
  });

  test('for userinfo', async () => {
    const app = await start();
    const { shop, device, services } = app;
    const tokenOf = async (change, scope = 'openid profile email groups') => {
      const browser = await device().signUp({ nick: '梅' });
      const tokens = await shop.logIn(browser, { scope });
      await change?.(browser, tokens);
      return `Bearer ${tokens.access_token}`;
    };
    const link = async ({ user }) => {
      const keys = ['a', 'b'].map((issuer) => ({ issuer, subject: user.id }));
      await services.db
        .insertInto('identities')
        .values({ ...keys[0], user_id: user.id })
        .execute();
      await accountOf(services, { keys }, false);
    };
    const expired = await tokenOf();
    skipSeconds(7201);
    const good = [await tokenOf(), await tokenOf(link), await tokenOf(undefined, 'openid')];
    const bad = [
      expired,
      await tokenOf(undefined, 'profile'),
      await tokenOf((browser) => browser.delete('/api/session')),
      await tokenOf((_browser, { access_token: token }) => shop.post('revoke', { token })),
      await tokenOf(({ user }) => changeUser(services, BY_COMMAND, user, { disabled: true })),
      await tokenOf((_browser, { claims }) =>
        services.db
          .deleteFrom('oauth_records')
          .where('session_id', '=', claims.sid)
          .where('id', 'like', 'Grant:%')
          .execute(),
      ),
    ];
    const tokens = mostly(
      [...good, ...good, ...bad],
      undefined,
      'Bearer',
      good[0].toLowerCase(),
      good[0].replace('Bearer', 'DPoP'),
    );
    await compare(app, '/oauth/userinfo', fc.tuple(envelope('GET'), fc.record({ authorization: tokens })));
  });
});
