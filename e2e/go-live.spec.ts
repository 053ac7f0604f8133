// The files of docs/guides/go-live.md. The image has a task of its own.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { hasCaddy, startCaddy } from '../lib/tooling/testing/caddy';
import { Device } from '../lib/tooling/testing/device';
import { freePort } from '../lib/tooling/testing/processes';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { CHROMIUM_OPTIONS } from './support/chromium';
import { run, scanpassCommand, shellRecipe } from './support/command';
import { expect, PHONE, test } from './support/fixtures';
import { button, confirmButton, expectAccountOf, readQrCode, recordRequests } from './support/pages';
import { withAuthenticator } from './support/passkeys';
import { writeProject } from './support/recipes';
import { ROOT } from './support/scanpass';
import { disposable, startSite } from './support/sites';

test.use({ launchOptions: { ...CHROMIUM_OPTIONS, args: [...CHROMIUM_OPTIONS.args, '--ignore-certificate-errors'] } });

const { CADDY_PATH, COMPOSE_PATH, PATH, SYSTEMD_ANALYZE_PATH } = process.env;
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const complaintsIn = ({ stdout }) => stdout.split('\n').filter((line) => /^(warn|fail)/.test(line));

test("behind the Caddyfile, doctor passes, and the first admin's passkey approves a screen", async ({
  launch,
  owned,
  open,
}) => {
  test.skip(!hasCaddy, 'Caddy is missing');
  const port = await freePort();
  const PUBLIC_URL = `https://localhost:${port}`;
  const server = await launch({ ...parseEnv(RECIPES['go-live.env']), PUBLIC_URL });
  const caddy = await startCaddy(port, read('examples/deploy/Caddyfile'), {
    globals: 'local_certs\nskip_install_trust\nauto_https disable_redirects',
    environment: { PUBLIC_URL, SCANPASS_ADDRESS: `127.0.0.1:${server.port}` },
  });
  owned(caddy);
  await expect.poll(() => caddy.output).toContain('certificate obtained successfully');

  const NODE_EXTRA_CA_CERTS = join(caddy.folder, 'caddy/pki/authorities/local/root.crt');
  const doctor = await shellRecipe(server, RECIPES['doctor.sh'], { NODE_EXTRA_CA_CERTS });
  expect(doctor.stdout).toMatch(/Behind a proxy[^]*Event streams arrive at once/);
  // Only because the tests stay on loopback.
  expect(complaintsIn(doctor)).toEqual([expect.stringContaining('which no phone can reach')]);
  expect((await shellRecipe(server, RECIPES['doctor.sh'])).stdout).toContain('is not trusted');

  const [phone, screen] = [await withAuthenticator(await open(PHONE)), await open()];
  await phone.goto(/https:\S+/.exec((await shellRecipe(server, RECIPES['first-admin.sh'])).stdout)[0]);
  await phone.getByLabel('Username').fill('mei');
  await button(phone, 'Use a passkey').click();
  await expect(phone).toHaveURL(/\/(admin|account)/);
  // The authenticator answers the sign-in page by itself.
  await phone.context().clearCookies();

  const [streams, polls] = [recordRequests(screen, /\/events/), recordRequests(screen, /\?after=/)];
  await screen.goto(PUBLIC_URL);
  await phone.goto(await readQrCode(screen));
  await confirmButton(phone).click();
  await expectAccountOf(screen, 'mei');
  expect([streams.length, polls.length]).toEqual([1, 0]);
  await phone.goto(`${PUBLIC_URL}/account`);
  await expect(phone.getByText('By passkey')).toHaveCount(2);
});

test('doctor names a PUBLIC_URL that is wrong, and a proxy that hides visitors', async ({ launch, owned }) => {
  // Next, which then gets every request, makes up an X-Forwarded-For of its own.
  const server = await launch({ TRUST_PROXY: '1', FAST_LANE: 'off' });
  const redirecting = owned(await startSite(() => Response.redirect('https://www.example.com/')));
  const stranded = owned(await startSite(() => new Response(null, { status: 502 })));
  const hiding = owned(
    await startSite(({ url, method, headers }) =>
      fetch(server.url + new URL(url).pathname, {
        method,
        headers: { authorization: headers.get('authorization') ?? '' },
      }),
    ),
  );
  for (const [PUBLIC_URL, finding] of [
    [redirecting.directUrl, /fail .* redirects to https:..www.example.com/],
    [server.url.replace('http', 'https'), /fail +Scanpass runs, but PUBLIC_URL .* no valid certificate/],
    [`http://127.0.0.1:${await freePort()}`, /warn .* Scanpass runs, so check the proxy and the firewall/],
    [stranded.directUrl, /fail .* answered 502. The proxy cannot reach it/],
    [hiding.directUrl, /fail +A proxy drops X-Forwarded-For/],
  ]) {
    expect((await scanpassCommand(server, ['doctor'], { PUBLIC_URL })).stdout).toMatch(finding);
  }
});

/** Relays to Caddy from `localAddress`, with the headers that Cloudflare adds for the visitor that `x-visitor` names. */
async function startCloudflare(port, localAddress) {
  const server = createServer((incoming, response) => {
    const { 'x-visitor': visitor, ...headers } = incoming.headers;
    Object.assign(headers, {
      host: 'login.example.com',
      'cf-connecting-ip': visitor,
      'x-forwarded-for': [headers['x-forwarded-for'], visitor].filter(Boolean).join(','),
      'x-forwarded-proto': 'https',
    });
    const options = { host: '127.0.0.1', port, localAddress, method: incoming.method, path: incoming.url, headers };
    incoming.pipe(request(options, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    visitor: (address, headers) => new Device(url, { 'x-visitor': address, ...headers }),
    dispose: disposable(server),
  };
}

for (const kind of ['proxy', 'tunnel']) {
  test(`behind Cloudflare's ${kind} and Caddy, visitors have their own IP addresses, and cannot choose one`, async ({
    launch,
    owned,
  }) => {
    test.skip(!hasCaddy, 'Caddy is missing');
    const [server, port] = [await launch({ TRUST_PROXY: '2', PROXIMITY: 'required' }), await freePort()];
    const site = RECIPES[`cloudflare-${kind}.caddyfile`]
      .replace(/^\S+/, `http://login.example.com:${port}`)
      .replace(':3000', `:${server.port}`)
      .replace('173.245.48.0/20', '127.0.0.1/32');
    owned(await startCaddy(port, site));
    const [{ visitor }, impostor] = [
      owned(await startCloudflare(port, '127.0.0.1')),
      owned(await startCloudflare(port, '127.0.0.2')),
    ];

    const phone = await visitor('203.0.113.5').signUp();
    const scanOf = async (screen) => (await phone.scan(await screen.newCode())).body;
    expect((await scanOf(visitor('203.0.113.5'))).screen.address).toBe('203.0.113.5');
    for (const [screen, address] of [
      [visitor('2001:db8::7'), '2001:db8::7'],
      [visitor('198.51.100.9', { 'x-forwarded-for': '203.0.113.5' }), '198.51.100.9'],
      [impostor.visitor('203.0.113.5'), '127.0.0.2'],
    ]) {
      expect(await scanOf(screen)).toMatchObject({ code: 'too_far' });
      expect(await (await screen.signUp()).devices()).toMatchObject([{ address }]);
    }
  });
}

test('systemd accepts the unit, and rates it as confined', async () => {
  test.skip(!SYSTEMD_ANALYZE_PATH, 'systemd-analyze is missing');
  const unit = join(ROOT, 'examples/deploy/scanpass.service');
  const { status, stderr } = await run(SYSTEMD_ANALYZE_PATH, ['verify', unit]);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('scanpass.service')]);
  // Of 100, where a unit with no limits has 96.
  const rating = await run(SYSTEMD_ANALYZE_PATH, ['security', '--offline=true', '--threshold=20', unit]);
  expect(rating.status, rating.stdout).toBe(0);
});

test.describe('compose.yaml', () => {
  test.skip(!COMPOSE_PATH, 'Docker Compose is missing');

  async function configWith(env, part = 'services') {
    const cwd = writeProject({ 'compose.yaml': read('compose.yaml'), '.env': env });
    const { stdout, stderr } = await run(COMPOSE_PATH, ['config', '--format', 'json'], { cwd, env: { HOME: cwd } });
    return stdout ? JSON.parse(stdout)[part] : stderr;
  }

  test('publishes only Caddy, on SQLite, whatever else is in .env', async () => {
    const { caddy, scanpass, ...others } = await configWith(`${RECIPES['compose.env']}HOST=127.0.0.1\nPORT=8080\n`);
    expect([others, scanpass.ports, caddy.ports.map(({ published }) => published)]).toEqual([
      {},
      undefined,
      ['80', '443'],
    ]);
    const { PUBLIC_URL, SCANPASS_ADDRESS } = caddy.environment;
    expect(scanpass.environment).toMatchObject({
      PUBLIC_URL,
      HOST: '0.0.0.0',
      TRUST_PROXY: '1',
      DATABASE_URL: '',
      REDIS_URL: '',
    });
    expect(SCANPASS_ADDRESS).toBe(`scanpass:${scanpass.environment.PORT}`);
    expect(scanpass.volumes).toMatchObject([{ type: 'volume', target: scanpass.environment.DATA_DIR }]);
    expect(await configWith('')).toContain('the URL that phones open');
  });

  test('gives Caddy an IPv6 address, so that Docker need not relay IPv6 visitors', async () => {
    const { caddy } = await configWith(RECIPES['compose.env']);
    const networks = await configWith(RECIPES['compose.env'], 'networks');
    expect(Object.keys(caddy.networks).map((name) => networks[name])).toMatchObject([
      { enable_ipv6: true, ipam: { config: [{ subnet: expect.stringMatching(/^fd.*\/64$/) }] } },
    ]);
  });

  test('adds PostgreSQL and Redis, and never leaves a database that was in use for an empty one', async () => {
    const DATABASE_URL = 'postgres://scanpass:your-new-password@postgres/scanpass';
    const services = await configWith(RECIPES['compose.env'] + RECIPES['compose-postgres.env']);
    expect(Object.keys(services).filter((name) => !services[name].ports)).toEqual(['postgres', 'redis', 'scanpass']);
    expect(services.scanpass.environment).toMatchObject({ DATABASE_URL, REDIS_URL: 'redis://redis' });
    const released = `${RECIPES['compose.env']}POSTGRES_PASSWORD=your-new-password\nTRUST_PROXY=2\n`;
    expect(await configWith(released)).toContain('add COMPOSE_PROFILES=postgres to .env');
    const { scanpass } = await configWith(`${released}COMPOSE_PROFILES=postgres`);
    expect(scanpass.environment).toMatchObject({ DATABASE_URL, TRUST_PROXY: '2' });
  });

  test('gives Caddy the origin alone, or says why it cannot', async () => {
    test.skip(!hasCaddy, 'Caddy is missing');
    const { caddy } = await configWith(RECIPES['compose.env']);
    const [shell, flag, script] = caddy.command;
    const adapt = `${CADDY_PATH} adapt --config ${join(ROOT, 'examples/deploy/Caddyfile')}`;
    const args = [flag, script.replaceAll('$$', '$').replace('caddy run --config /etc/caddy/Caddyfile', adapt)];
    const adapted = (PUBLIC_URL) => run(shell, args, { env: { ...caddy.environment, PATH, PUBLIC_URL } });

    const { listen, routes } = JSON.parse((await adapted('https://login.example.com/')).stdout).apps.http.servers.srv0;
    expect([listen, routes[0].match]).toEqual([[':443'], [{ host: ['login.example.com'] }]]);
    expect(await adapted('http://192.168.1.20:3000')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('with no port'),
    });
  });
});
