import { hasOpenssl, issueCertificate } from '../lib/tooling/testing/certificates';
import { bearer, eventsOf, outcome, PASSWORD } from '../lib/tooling/testing/device';
import { sleep } from '../lib/tooling/testing/processes';
import { hasRedis, TOPOLOGIES } from '../lib/tooling/testing/redis';
import { test } from './support/cluster';
import { expect } from './support/fixtures';
import { codeIn, expectAccountOf, heading, inspect, readQrCode, withCookies } from './support/pages';

/** Asks again while the answer is a server's or the proxy's failure, as the real clients do. */
async function persist(send) {
  for (let attempt = 0; attempt < 600; attempt++) {
    const answer = await send().catch(() => ({ status: 502 }));
    if (answer.status < 500 && answer.status !== 429) return answer;
    expect(answer.status).not.toBe(500);
    await sleep(100);
  }
  throw new Error('The service did not come back.');
}

async function waitForConfirm(screen, code) {
  const stream = await screen.fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret) });
  if (stream.status !== 200) return stream;
  for await (const { data } of eventsOf(stream))
    if (data && !['waiting', 'scanned'].includes(data.state)) return stream;
  throw new Error('The stream broke off.');
}

/** Keeps six logins in flight, each with two racing claims, until it is stopped. */
function keepLoggingIn(cluster, phone) {
  const traffic = { signedIn: [], confirmedButLost: 0, stopped: false };
  const logIn = async () => {
    const screens = [cluster.device(), cluster.device()];
    const { body: code } = await persist(() => screens[0].post('/api/qr'));
    const told = persist(() => waitForConfirm(screens[0], code));
    await persist(() => phone.scan(code));
    const confirmed = (await persist(() => phone.confirm(code))).status === 200;
    await told;
    await sleep(150);
    const claims = await Promise.all(screens.map((screen) => persist(() => screen.claim(code))));
    const winners = screens.filter((_screen, index) => claims[index].status === 200);
    if (winners.length > 0) traffic.signedIn.push(winners);
    else if (confirmed) traffic.confirmedButLost += 1;
  };
  const loops = Promise.all(
    Array.from({ length: 6 }, async () => {
      while (!traffic.stopped) await logIn();
    }),
  );
  return Object.assign(traffic, {
    async more() {
      const goal = traffic.signedIn.length + 12;
      await Promise.race([
        loops,
        expect.poll(() => traffic.signedIn.length, { timeout: 45_000 }).toBeGreaterThanOrEqual(goal),
      ]);
    },
    stop: () => ((traffic.stopped = true), loops),
  });
}

/** Every session that was acknowledged works, and those who claimed the same code hold the same one. */
async function expectOneLastingSessionEach({ signedIn }, phone) {
  const ids = new Set();
  for (const screens of signedIn) {
    const own = await Promise.all(
      screens.map(async (screen) => (await screen.devices()).find(({ current }) => current).id),
    );
    expect(new Set(own).size).toBe(1);
    ids.add(own[0]);
  }
  expect(ids.size).toBe(signedIn.length);
  return (await phone.devices()).length - 1 - signedIn.length;
}

const FAULTS = {
  'a node is killed': ({ nodes }) => [() => nodes[0].kill(), () => nodes[0].start()],
  'the first Redis is killed and restarted': ({ redises }) => [() => redises[0].kill(), () => redises[0].start()],
  'the standby is killed and restarted': ({ redises }) => [() => redises[1].kill(), () => redises[1].start()],
  'the first Redis freezes': ({ redises }) => [() => redises[0].freeze(), () => redises[0].thaw()],
  'the standby freezes': ({ redises }) => [() => redises[1].freeze(), () => redises[1].thaw()],
  'PostgreSQL crashes and restarts': (_cluster, postgres) => [
    () => postgres.crash().then(() => postgres.start()),
    () => undefined,
  ],
};

for (const [name, faultOf] of Object.entries(FAULTS)) {
  test(`with a standby, every confirmed login completes when ${name}`, async ({ startCluster, postgres }) => {
    const cluster = await startCluster({ standby: true });
    const phone = await cluster.device().signUp();
    const traffic = keepLoggingIn(cluster, phone);
    await traffic.more();
    for (const step of faultOf(cluster, postgres)) {
      await step();
      await traffic.more();
    }
    await traffic.stop();
    expect(traffic.confirmedButLost).toBe(0);
    expect(await expectOneLastingSessionEach(traffic, phone)).toBe(0);
  });
}

test('with one Redis, its restart loses codes but no session, and doubles none', async ({ startCluster }) => {
  const cluster = await startCluster({ standby: false });
  const phone = await cluster.device().signUp();
  const traffic = keepLoggingIn(cluster, phone);
  await traffic.more();
  await cluster.redises[0].kill();
  await cluster.redises[0].start();
  await traffic.more();
  await traffic.stop();
  // A claim that was cut off after its session was made leaves a session that nobody holds.
  expect(await expectOneLastingSessionEach(traffic, phone)).toBeLessThanOrEqual(traffic.confirmedButLost);
});

for (const fault of ['down', 'frozen']) {
  test(`with every store ${fault}, requests get 503, nobody gets in or out, and service resumes`, async ({
    startCluster,
    postgres,
    open,
  }) => {
    const cluster = await startCluster({ standby: true });
    const [phone, stranger] = [await cluster.device().signUp({ nick: 'Mei' }), cluster.device()];
    const code = await stranger.newCode();
    await phone.approve(code);
    const [account, screen] = [await withCookies(await open(), phone), await open()];

    await Promise.all(cluster.redises.map((redis) => (fault === 'down' ? redis.kill() : redis.freeze())));
    await (fault === 'down' ? postgres.crash() : postgres.signalAll('SIGSTOP'));
    const answers = await Promise.all([
      stranger.post('/api/qr'),
      stranger.status(code),
      stranger.claim(code),
      stranger.post('/api/session', { username: phone.username, password: PASSWORD }),
      stranger.get(code.qr_url),
      stranger.get('/readyz'),
      phone.get('/api/session'),
      phone.post('/api/session/refresh'),
      phone.delete('/api/session'),
      phone.get('/account'),
      phone.get('/tv'),
    ]);
    for (const { status, headers } of answers)
      expect([status, headers.has('retry-after'), headers.get('set-cookie')]).toEqual([503, true, null]);
    expect(outcome(await stranger.get('/healthz'))).toBe('200');
    expect((await stranger.get('/metrics', bearer('token'))).body).toMatch(
      /^scanpass_store_errors_total\{store="\w+"\} [1-9]/m,
    );
    await screen.goto(`${cluster.url}/login`);
    await expect(screen.getByRole('status')).toContainText('No connection');
    await account.goto(`${cluster.url}/account`);
    await expect(heading(account)).toHaveText('Temporarily unavailable');
    if (fault === 'down') await inspect(account, 'unavailable');

    await Promise.all(cluster.redises.map((redis) => (fault === 'down' ? redis.start() : redis.thaw())));
    await (fault === 'down' ? postgres.start() : postgres.signalAll('SIGCONT'));
    await expectAccountOf(account, 'Mei');
    await expect(async () => phone.approve(codeIn(await readQrCode(screen)))).toPass();
    await expectAccountOf(screen, 'Mei');
  });
}

test('nodes that start together migrate an empty database once, and share one signing key', async ({
  launch,
  postgres,
}) => {
  for (const shared of [
    { DATABASE_URL: await postgres.newDatabase(), SECRET: 's'.repeat(32) },
    { DATA_DIR: test.info().outputPath('data') },
  ]) {
    const nodes = await Promise.all(Array.from({ length: 4 }, () => launch(shared)));
    const keys = await Promise.all(nodes.map((node) => node.device().ok('GET', '/oauth/jwks')));
    expect(keys).toEqual(Array(4).fill(keys[0]));
    const { username } = await nodes[0].device().signUp();
    expect((await nodes[3].device().signInAs({ username })).user.nick).toBe(username);
    await Promise.all(nodes.map((node) => node.kill()));
  }
});

test('on a TLS cluster, a node that trusts the certificate logs in, and one that does not stays up', async ({
  launch,
}) => {
  test.skip(!hasRedis || !hasOpenssl, 'Redis or OpenSSL is missing');
  const certificate = issueCertificate();
  const cluster = await TOPOLOGIES.cluster(certificate);
  try {
    const REDIS_URL = cluster.settings.REDIS_URL.replace(/\?.*/, '');
    const wary = await launch({ REDIS_URL });
    const trusting = await launch({ REDIS_URL, NODE_EXTRA_CA_CERTS: certificate.ca });
    await expect.poll(async () => outcome(await trusting.device().get('/readyz'))).toBe('200');
    const screen = await trusting.device().logInBy(await trusting.device().signUp());
    expect(await screen.isSignedIn()).toBe(true);
    expect(outcome(await wary.device().get('/readyz'))).toBe('503 unavailable');
    expect(wary.output).toContain('ca_file');
  } finally {
    await cluster.dispose().then(certificate.dispose);
  }
});
