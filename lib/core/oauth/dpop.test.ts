import { calculateJwkThumbprint, exportJWK, generateKeyPair, SignJWT } from 'jose';
import * as oidc from 'openid-client';
import { expect, test } from 'vitest';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import { partsOf } from '@/lib/platform/http/router';
import { ROUTES } from '@/lib/runtime/routes/table';
import { tally } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { DEVICE_GRANT, startWithApps, TV_APP, WIKI } from '@/lib/tooling/testing/oauth';

async function start(more) {
  const started = await startWithApps({
    RATE_LIMITS: 'off',
    config: { apps: [TV_APP, WIKI].map((app) => ({ ...app, ...more })) },
  });
  const { PUBLIC_URL } = started.services.settings;
  const newKey = async () => {
    const pair = await generateKeyPair('ES256');
    const jwk = await exportJWK(pair.publicKey);
    const prove = async (call, token, claims) => {
      const [htm, path] = call.split(' ');
      const usual = {
        htm,
        htu: PUBLIC_URL + path,
        jti: randomToken(),
        iat: Math.floor(Date.now() / 1000),
        ath: token && hashToken(token),
      };
      const dpop = await new SignJWT({ ...usual, ...claims })
        .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk })
        .sign(pair.privateKey);
      return { dpop, ...(token && { authorization: `DPoP ${token}` }) };
    };
    return { pair, prove, jkt: await calculateJwkThumbprint(jwk) };
  };
  const [key, thief, phone] = [await newKey(), await newKey(), await started.device().signUp()];
  const tokenCall = async (fields, by = key) =>
    started.tvApp.send('token', { client_id: 'tv', ...fields }, by && (await by.prove('POST /oauth/token')));
  const code = await started.tvApp.newDeviceCode();
  await phone.approve(code);
  const poll = (by) => tokenCall({ grant_type: DEVICE_GRANT, device_code: code.device_code }, by);
  return { ...started, key, thief, phone, tokenCall, poll };
}

test('openid-client signs a TV in, refreshes, reads the user and starts a reverse login', async () => {
  const { device, services, key, phone } = await start({ dpop: 'required' });
  const [{ PUBLIC_URL }, tv] = [services.settings, device()];
  const options = { execute: [oidc.allowInsecureRequests], [oidc.customFetch]: (url, init) => tv.fetch(url, init) };
  // Its clock is a year behind, as a TV's is after a power cut.
  const client = { [oidc.clockSkew]: -365 * 86_400 };
  const config = await oidc.discovery(new URL(PUBLIC_URL), 'tv', client, oidc.None(), options);
  const DPoP = oidc.getDPoPHandle(config, key.pair);
  const code = await oidc.initiateDeviceAuthorization(config, {});
  await phone.approve(code);
  const first = await oidc.pollDeviceAuthorizationGrant(config, { ...code, interval: 0.01 }, undefined, { DPoP });
  const tokens = await oidc.refreshTokenGrant(config, first.refresh_token, undefined, { DPoP });
  expect([first.token_type, tokens.token_type, tokens.refresh_token]).toEqual(['dpop', 'dpop', first.refresh_token]);
  await oidc.fetchUserInfo(config, tokens.access_token, phone.user.id, { DPoP });
  const url = new URL('/api/reverse', PUBLIC_URL);
  expect(
    (await oidc.fetchProtectedResource(config, tokens.access_token, url, 'POST', undefined, undefined, { DPoP }))
      .status,
  ).toBe(201);
  expect((await oidc.tokenIntrospection(config, tokens.access_token)).cnf).toEqual({ jkt: key.jkt });
  await oidc.tokenRevocation(config, tokens.refresh_token);
  expect(await phone.devices()).toHaveLength(1);
});

test('no route takes a bound token without its proof', async () => {
  const { device, key, thief, poll, tokenCall } = await start();
  const { access_token, refresh_token } = (await poll()).body;
  const taking = [];
  for (const route of Object.values(ROUTES)) {
    const { method, path: pattern } = partsOf(route);
    const path = pattern.replace(/\{\w+\}/g, 'any');
    const call = `${method} ${path}`;
    const statusWith = async (headers, query = '') => {
      const response = await device().fetch(path + query, { method, headers });
      await response.body?.cancel();
      return response.status;
    };
    const works = (status) => status < 300;
    if (works(await statusWith({ authorization: 'Bearer unknown' }))) continue;
    const other = (claims) => key.prove(call, access_token, claims);
    const copies = [
      { authorization: `Bearer ${access_token}` },
      { authorization: `DPoP ${access_token}` },
      { ...(await other()), authorization: `Bearer ${access_token}` },
      await thief.prove(call, access_token),
      ...(await Promise.all(
        [
          { htu: 'https://other.example/' },
          { htm: 'PUT' },
          { ath: 'other' },
          { iat: 1 },
          { iat: 1, nonce: `${Date.now()}.guess` },
        ].map(other),
      )),
    ];
    for (const headers of copies)
      expect(works(await statusWith(headers)), `${call} ${JSON.stringify(headers)}`).toBe(false);
    expect(works(await statusWith({}, `?access_token=${access_token}`)), call).toBe(false);
    const proof = await other();
    if (!works(await statusWith(proof))) continue;
    taking.push(call);
    expect(await statusWith(proof), `${call}, replayed`).toBe(401);
  }
  expect(taking).toEqual(['POST /api/reverse', 'GET /oauth/userinfo', 'POST /oauth/userinfo']);

  for (const scope of [undefined, 'openid']) {
    const by = async (who) => (await tokenCall({ grant_type: 'refresh_token', refresh_token, scope }, who)).status;
    expect([await by(null), await by(thief), await by(key)]).toEqual([400, 400, 200]);
  }
});

test('one proof that is sent many times at once works once, and a bound token pairs no phone', async () => {
  const { device, key, poll } = await start();
  const { access_token } = (await poll()).body;
  const proof = await key.prove('GET /oauth/userinfo', access_token);
  expect(await tally(10, () => device().get('/oauth/userinfo', proof))).toEqual({ 200: 1, '401 unauthenticated': 9 });
  expect(
    (await device().post('/api/reverse', { pair: true }, await key.prove('POST /api/reverse', access_token))).status,
  ).toBe(403);
});

test('a proof is fresh only once, and a client that takes up DPoP later gets a bound refresh token', async () => {
  const { device, key, thief, poll, tokenCall } = await start();
  const refresh = async ({ refresh_token }, by) =>
    (await tokenCall({ grant_type: 'refresh_token', refresh_token }, by)).body;
  const bound = await refresh((await poll(null)).body);
  expect([(await refresh(bound, null)).error, (await refresh(bound, thief)).error]).toEqual(
    Array(2).fill('invalid_grant'),
  );
  const { access_token } = await refresh(bound);

  const prove = (claims) =>
    key.prove('GET /oauth/userinfo', access_token, { iat: Math.floor(Date.now() / 1000) + 3600, ...claims });
  const ask = (proof) => device().get('/oauth/userinfo', proof);
  const proof = await prove({ nonce: (await ask(await prove())).headers.get('dpop-nonce') });
  expect([(await ask(proof)).status, (await ask(await prove({ htu: { toString: 1 } }))).status]).toEqual([200, 401]);
  skipSeconds(3600);
  expect((await ask(proof)).status).toBe(401);
});

test('an app that requires proofs spends no code without one, and dpop_jkt binds a code', async () => {
  const { wiki, key, thief, phone, poll } = await start({ dpop: 'required' });
  expect([(await poll(null)).body.error, (await poll()).status]).toEqual(['invalid_dpop_proof', 200]);

  const code = (await wiki.begin(phone, { dpop_jkt: key.jkt })).searchParams.get('code');
  const { client_id, client_secret, redirect_uris } = WIKI;
  const fields = { client_id, client_secret, grant_type: 'authorization_code', code, redirect_uri: redirect_uris[0] };
  const exchange = async (by) => (await wiki.send('token', fields, await by?.prove('POST /oauth/token'))).body;
  expect([(await exchange()).error, (await exchange(thief)).error]).toEqual(['invalid_dpop_proof', 'invalid_grant']);
  const tokens = await exchange(key);
  expect([tokens.token_type, (await wiki.refresh(tokens)).body.error]).toEqual(['DPoP', 'invalid_dpop_proof']);
});
