// Builds the Dockerfile with no registry of images and no container engine. It needs root.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Device } from '../../lib/tooling/testing/device';
import { accepts, Daemon, freePort, removeFolder, tempFolder } from '../../lib/tooling/testing/processes';
import { killGroup } from '../support/engines/kill-group';
import { expect, test } from '../support/fixtures';
import { codeIn, expectAccountOf, readQrCode } from '../support/pages';
import { ROOT } from '../support/scanpass';

const { BUILDAH_PATH, DEBOOTSTRAP_PATH, NODE_24_PATH } = process.env;
const BASE = 'docker.io/library/node:24-slim';
const CERTIFICATES = '/etc/ssl/certs/ca-certificates.crt';
const MOST_ADDED_MB = 250;

const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 26 }).trim();
const megabytesIn = (folder) => Number(run('du', '--summarize', '--bytes', folder).split('\t')[0]) / 1e6;

/** As the real base has it: a minimal Debian, Node 24 with npm, and a user `node`. */
function makeStandIn(root) {
  run(DEBOOTSTRAP_PATH, '--variant=minbase', 'bookworm', root);
  run('cp', '--archive', dirname(dirname(NODE_24_PATH)), join(root, 'opt/node'));
  for (const name of ['node', 'npm']) symlinkSync(`/opt/node/bin/${name}`, join(root, 'usr/local/bin', name));
  mkdirSync(dirname(join(root, CERTIFICATES)), { recursive: true });
  cpSync(CERTIFICATES, join(root, CERTIFICATES));
  run('useradd', '--root', root, '--uid', '1000', '--create-home', 'node');
}

test('the image builds, is small, and serves a login as its own user', async ({ owned, open }) => {
  expect([BUILDAH_PATH, DEBOOTSTRAP_PATH, NODE_24_PATH, process.getuid()]).toEqual([
    ...Array(3).fill(expect.any(String)),
    0,
  ]);
  const folder = tempFolder();
  owned({ dispose: () => removeFolder(folder) });
  const storage = ['--storage-driver', 'vfs', '--root', join(folder, 'images'), '--runroot', join(folder, 'run')];
  const buildah = (...args) => run(BUILDAH_PATH, ...storage, ...args);

  const base = buildah('from', 'scratch');
  const baseRoot = buildah('mount', base);
  makeStandIn(baseRoot);
  // conda's Node looks for OpenSSL's settings where it was installed.
  const variables = [
    'PATH=/usr/local/bin:/usr/bin:/bin',
    `NODE_EXTRA_CA_CERTS=${CERTIFICATES}`,
    'OPENSSL_CONF=/dev/null',
  ];
  buildah('config', ...variables.flatMap((one) => ['--env', one]), base);
  buildah('commit', '--format', 'docker', base, BASE);
  buildah('bud', '--isolation', 'chroot', '--pull-never', '--format', 'docker', '--tag', 'scanpass', ROOT);

  const container = buildah('from', '--pull-never', 'scanpass');
  const root = buildah('mount', container);
  const addedMb = megabytesIn(root) - megabytesIn(baseRoot);
  console.log(`The image adds ${Math.round(addedMb)} MB to its base.`);
  expect(addedMb).toBeLessThan(MOST_ADDED_MB);

  const { Entrypoint, Healthcheck, User } = JSON.parse(buildah('inspect', '--type', 'image', 'scanpass')).Docker.config;
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const settings = ['HOST=127.0.0.1', `PORT=${port}`, `PUBLIC_URL=${url}`].flatMap((one) => ['--env', one]);
  const inside = ['run', '--isolation', 'chroot', ...settings, container, '--'];
  const options = { detached: true, isReady: () => accepts(port) };
  const server = await new Daemon(BUILDAH_PATH, [...storage, ...inside, ...Entrypoint], options).start();
  owned({ dispose: () => killGroup(server) });

  const [owner, screen] = [await new Device(url).signUp({ nick: 'Mei' }), await open()];
  await screen.goto(`${url}/login`);
  await owner.approve(codeIn(await readQrCode(screen)));
  await expectAccountOf(screen, 'Mei');
  for (const path of ['/tv', '/widget.js', '/oauth/jwks', '/.well-known/openid-configuration'])
    await owner.ok('GET', path);
  buildah(...inside, ...Healthcheck.Test.slice(1));
  expect([User, buildah(...inside, 'scanpass', 'user', 'list')]).toEqual([
    'node',
    expect.stringContaining(owner.username),
  ]);
  expect(server.output).toContain('in a container');
  // Next downloads its compiler if it wants it.
  expect([/swc/i.test(server.output), existsSync(join(root, 'home/node/.cache'))]).toEqual([false, false]);
});
