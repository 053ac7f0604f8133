import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bearer, Device, eventsOf, outcome, PASSWORD } from '../lib/tooling/testing/device';
import { accepts, freePort, removeFolder, tempFolder } from '../lib/tooling/testing/processes';
import { LAN_HOST } from './support/chromium';
import { scanpassCommand } from './support/command';
import { expect, PHONE, test } from './support/fixtures';
import { codeIn, confirmButton, expectAccountOf, fillSignIn, readQrCode, recordRequests } from './support/pages';
import { NEXT_START, ROOT } from './support/scanpass';

test('login works over plain http on a LAN name, also for a screen on localhost', async ({ launch, open }) => {
  const PORT = await freePort();
  const PUBLIC_URL = `http://${LAN_HOST}:${PORT}`;
  const server = await launch({ PORT, PUBLIC_URL });
  const { username } = await server.device().signUp({ nick: 'Mei' });

  for (const screenUrl of [PUBLIC_URL, `http://localhost:${PORT}`]) {
    const [screen, phone] = [await open(), await open(PHONE)];
    await screen.goto(`${screenUrl}/account`);
    await phone.goto(await readQrCode(screen));
    expect(await phone.evaluate(() => [location.origin, isSecureContext])).toEqual([PUBLIC_URL, false]);
    await fillSignIn(phone, username);
    await confirmButton(phone).click();
    await expectAccountOf(screen, 'Mei');
    await expect(screen).toHaveURL(`${screenUrl}/account`);
  }
});

test('behind a proxy, QR codes and redirects stay on PUBLIC_URL, and cookies are Secure', async ({ launch, nginx }) => {
  const PUBLIC_URL = 'https://localhost:8443';
  const [server, port] = [await launch({ PUBLIC_URL, TRUST_PROXY: '1' }), await freePort()];
  await nginx(
    port,
    `server { listen 127.0.0.1:${port}; location / { proxy_pass ${server.url}; proxy_redirect off;
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for; } }`,
  );
  const forged = { 'x-forwarded-host': 'evil.example', 'x-forwarded-for': '203.0.113.5', origin: PUBLIC_URL };
  const device = new Device(`http://127.0.0.1:${port}`, forged);

  const code = await device.newCode();
  expect(code.qr_url).toBe(`${PUBLIC_URL}/confirm/${code.key}`);
  for (const path of ['/', '/account', '/link', `/confirm/${code.key}`]) {
    const { status, headers } = await device.get(path);
    expect([status, new URL(headers.get('location'), PUBLIC_URL).origin]).toEqual([307, PUBLIC_URL]);
  }
  const { headers, body } = await device.post('/api/accounts', { username: 'mei', password: PASSWORD });
  expect(headers.get('set-cookie')).toMatch(/; Secure/);
  expect(body.user.avatar_url).toContain(PUBLIC_URL);
  expect((await device.scan(code)).body.screen.address).toBe('127.0.0.1');
});

test('behind a proxy that buffers the stream, the screen polls', async ({ scanpass, nginx, open }) => {
  const port = await freePort();
  await nginx(
    port,
    `server { listen 127.0.0.1:${port}; location / { proxy_pass ${scanpass.url};
    proxy_set_header Host $http_host; proxy_set_header X-Forwarded-For $remote_addr;
    proxy_ignore_headers X-Accel-Buffering; } }`,
  );
  const phone = await scanpass.device().signUp({ nick: 'Mei' });
  const screen = await open();
  const heldPolls = recordRequests(screen, /\?after=/);
  await screen.goto(`http://127.0.0.1:${port}/login`);
  const code = codeIn(await readQrCode(screen));
  await expect.poll(() => heldPolls.length).toBeGreaterThan(0);
  await phone.approve(code);
  await expectAccountOf(screen, 'Mei');
});

test('the screen waits on one process while the phone talks to another', async ({ launch, redis }) => {
  const first = await launch({ REDIS_URL: (await redis()).url });
  const { REDIS_URL, DATA_DIR, PUBLIC_URL } = first.env;
  const second = await launch({ REDIS_URL, DATA_DIR, PUBLIC_URL });
  const [screen, phone] = [first.device(), await second.device().signUp()];
  const code = await screen.newCode();
  const events = eventsOf(await screen.fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret) }));
  expect((await events.next()).value.data.state).toBe('waiting');
  const held = screen.status(code, '?after=1');

  await phone.scan(code);
  expect((await events.next()).value.data.state).toBe('scanned');
  expect((await held).body.state).toBe('scanned');
  await phone.confirm(code);
  expect((await events.next()).value.data.state).toBe('confirmed');
  const claims = await Promise.all(
    Array.from({ length: 20 }, (_, index) => (index % 2 ? first : second).device().claim(code)),
  );
  expect(claims.map(outcome)).toEqual(Array(20).fill('200'));
  expect(await phone.devices()).toHaveLength(2);
});

test('on SIGTERM the server ends its streams and exits, and the screen recovers by itself', async ({
  launch,
  open,
}) => {
  const server = await launch();
  const phone = await server.device().signUp({ nick: 'Mei' });
  const screen = await open();
  await screen.goto(`${server.url}/login`);
  const lostQrUrl = await readQrCode(screen);
  const code = await server.device().newCode();
  const held = server.device().status(code, '?after=1');
  const stream = await server.device().fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret) });

  await server.stop('SIGTERM');
  expect(server.child.exitCode).toBe(0);
  // Both would fail if the server had cut the connections instead of ending its answers.
  expect(await stream.text()).toContain('waiting');
  expect(outcome(await held)).toBe('200');
  await expect(screen.getByRole('status')).toContainText('No connection');

  await server.start();
  await phone.approve(codeIn(await readQrCode(screen, lostQrUrl)));
  await expectAccountOf(screen, 'Mei');
});

test('200 aborted streams log nothing and free their places; no secret is ever logged', async ({ launch }) => {
  const server = await launch({ LOG_LEVEL: 'debug' });
  const [screen, phone] = [server.device(), await server.device().signUp()];
  const codes = await Promise.all(Array.from({ length: 20 }, () => screen.newCode()));
  const openTenEach = (signal) =>
    Promise.all(
      codes.flatMap((code) =>
        Array.from({ length: 10 }, () =>
          screen.fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret), signal }),
        ),
      ),
    );

  for (let round = 0; round < 2; round++) {
    await expect(async () => {
      const aborter = new AbortController();
      const streams = await openTenEach(aborter.signal);
      aborter.abort();
      expect(streams.map(({ status }) => status)).toEqual(Array(200).fill(200));
    }).toPass({ timeout: 30_000 });
  }
  await phone.approve(codes[0]);
  await screen.claim(codes[0]);
  await server.stop();
  expect(server.output).not.toMatch(/error|warn|abort/i);
  for (const secret of [PASSWORD, codes[0].secret, codes[0].key, ...screen.cookies.values()])
    expect(server.output).not.toContain(secret);
});

test('npm start prints the URL, serves, and stops with npm', async ({ launch }) => {
  const server = await launch({ command: ['npm', '--prefix', ROOT, 'start'], npm_config_update_notifier: 'false' });
  await expect.poll(() => server.output).toContain(`Scanpass is ready at ${server.url}`);
  expect(server.output).not.toMatch(/Installing|Creating an optimized/);
  expect(await (await server.device().logInBy(await server.device().signUp())).isSignedIn()).toBe(true);
  await server.stop('SIGTERM');
  await expect.poll(() => accepts(server.port)).toBe(false);
});

test('bad settings and a busy port each stop start-up with one plain message', async ({ scanpass }) => {
  const start = (settings) => scanpassCommand(scanpass, [], settings);
  expect(await start({ SIGNUP: 'maybe', CODE_TTL_SECONDS: '5m' })).toMatchObject({
    status: 1,
    stderr: [
      'Scanpass cannot start with these settings:',
      '  - CODE_TTL_SECONDS must be a whole number from 1 to 3600; it is "5m".',
      '  - SIGNUP must be one of: open, closed; it is "maybe".\n',
    ].join('\n'),
  });
  expect(await start({})).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Scanpass cannot listen on .*the port is in use/),
  });
});

test('.env means the same under plain `next start`', async ({ launch, owned }) => {
  const folder = tempFolder();
  owned({ dispose: () => removeFolder(folder) });
  for (const name of ['.next', 'next.config.js']) symlinkSync(join(ROOT, name), join(folder, name));
  // Next's own reader would cut this at the #, and take $HOME for a variable.
  const token = '0123456789abcdef$HOME#tail';
  writeFileSync(join(folder, '.env'), `ADMIN_TOKEN=${token}\n`);
  const server = await launch({ command: ['sh', '-c', 'cd "$0" && exec "$@"', folder, ...NEXT_START.slice(0, -1)] });
  const statusWith = async (given) => (await server.device(bearer(given)).get('/api/admin/users')).status;
  expect([await statusWith(token), await statusWith('0123456789abcdef')]).toEqual([200, 401]);

  await server.stop();
  writeFileSync(join(folder, '.env.local'), 'DATA_DIR=elsewhere\n');
  await expect(server.start()).rejects.toThrow('does not read .env.local');
});
