import autocannon from 'autocannon';

const CONNECTIONS = 32;
const WARM_UP_SECONDS = 3;
const SECONDS = 5;
const POLLED_CODES = 100;

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const asJson = (path, body) => ({
  method: 'POST',
  path,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const asForm = (path, body) => ({
  ...asJson(path),
  headers: { 'content-type': 'application/x-www-form-urlencoded' },
  body: `${new URLSearchParams(body)}`,
});

const deviceFlow = (encode, createPath, tokenPath) => ({
  create: encode(createPath, { client_id: 'tv', scope: 'openid' }),
  poll: ({ device_code }) => encode(tokenPath, { client_id: 'tv', grant_type: DEVICE_GRANT, device_code }),
  pending: 'authorization_pending',
});

const SCANPASS = {
  create: asJson('/api/qr', {}),
  poll: ({ key, secret }) => ({
    method: 'GET',
    path: `/api/qr/${key}`,
    headers: { authorization: `Bearer ${secret}` },
  }),
  pending: '"state":"waiting"',
};

const PROTOCOLS = {
  oidc: deviceFlow(asForm, '/device/auth', '/token'),
  betterAuth: deviceFlow(asJson, '/api/auth/device/code', '/api/auth/device/token'),
};

/** Answers a second. Every answer must hold `expected`. */
async function rateOf(url, requests, expected) {
  const load = async (duration) => {
    const result = await autocannon({
      url,
      requests,
      duration,
      connections: CONNECTIONS,
      verifyBody: (body) => body.includes(expected),
    });
    const wrong = result.mismatches + result.errors;
    if (wrong > 0) throw new Error(`${wrong} answers from ${url} failed or lacked ${expected}.`);
    return result.requests.total / result.duration;
  };
  await load(WARM_UP_SECONDS);
  return load(SECONDS);
}

export async function measureThroughput({ name, url }) {
  const { create, poll, pending } = PROTOCOLS[name] ?? SCANPASS;
  const codes = [];
  while (codes.length < POLLED_CODES) codes.push(await (await fetch(url + create.path, create)).json());
  // Polls first: the peers' stores forget or slow down once they hold many codes.
  const polls = await rateOf(url, codes.map(poll), pending);
  return { polls, creations: await rateOf(url, [create], '"user_code"') };
}
