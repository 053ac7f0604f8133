import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright';
import { cachePath } from './cache';
import { buildLatestRelease, findLatestRelease, LATEST_RELEASE_COMMIT } from './latest-release';
import { CHROMIUM_64, CHROMIUM_92, fetchOldChromium, FONT_FOLDER, launcherOf, type OldChromium } from './old-chromium';

export interface Program {
  name: string;
  /** Its file, if it is installed with all that it needs. */
  find: () => string | undefined;
  aptPackages: string[];
  /** Gets it without apt, and without root. */
  fetch?: () => void;
  /** How to get it where there is no apt. */
  elsewhere?: string;
  /** The tests only run slower without it. */
  isOptional?: true;
  /** Only a run that names it provides it. */
  isOnRequest?: true;
  /** Why this machine cannot have it. */
  obstacle?: string;
}

/** Looks on PATH, then in the `folders` where installers put it outside PATH. */
export function findCommand(
  commands: string[],
  folders: string[] = [],
  works: (path: string) => boolean = () => true,
): string | undefined {
  const everywhere = [...(process.env.PATH ?? '').split(delimiter), ...folders];
  return commands
    .flatMap((command) => everywhere.map((folder) => join(folder, command)))
    .find((path) => existsSync(path) && works(path));
}

const linksResolve = (path: string): boolean =>
  spawnSync('ldd', [path], { encoding: 'utf8' }).stdout?.includes('not found') === false;

function oldChromium(name: string, build: OldChromium): Program {
  const launcher = launcherOf(build);
  const isWhole = (): boolean =>
    existsSync(launcher) && existsSync(FONT_FOLDER) && linksResolve(join(dirname(launcher), 'chromium'));
  return {
    name,
    find: () => (isWhole() ? launcher : undefined),
    aptPackages: ['libnss3', 'libexpat1', 'fonts-dejavu-core'],
    fetch: () => fetchOldChromium(build),
    obstacle: process.platform === 'linux' && process.arch === 'x64' ? undefined : 'it is built only for Linux on x64',
  };
}

/** For a program that Debian lacks, or has in one version only. */
function fromCondaForge(
  name: string,
  folder: string,
  spec: string,
  command: string,
  works?: (path: string) => boolean,
): Program {
  const prefix = cachePath(folder);
  const create = ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge', spec];
  return {
    name,
    find: () => findCommand([command], [join(prefix, 'bin')], works),
    aptPackages: [],
    fetch: () => void execFileSync('micromamba', create, { stdio: 'inherit' }),
    elsewhere: `micromamba ${create.join(' ')}`,
  };
}

function node(major: number): Program {
  const isThatVersion = (path: string): boolean =>
    spawnSync(path, ['--version'], { encoding: 'utf8' }).stdout?.startsWith(`v${major}.`) === true;
  return fromCondaForge(`Node.js ${major}`, `node-${major}`, `nodejs=${major}`, 'node', isThatVersion);
}

/** An app that its makers publish on npm. It is kept outside the checkout, and is no dependency of ours. */
function fromNpm(name: string, command: string, major: number): Program {
  const prefix = cachePath(`${command}-${major}`);
  const install = [
    'install',
    '--prefix',
    prefix,
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
    `${command}@${major}`,
  ];
  return {
    name,
    find: () => [join(prefix, 'node_modules/.bin', command)].find(existsSync),
    aptPackages: [],
    fetch: () => void execFileSync('npm', install, { stdio: 'inherit' }),
    elsewhere: `npm ${install.join(' ')}`,
  };
}

const fromDebian = (name: string, command: string, aptPackage: string): Program => ({
  name,
  find: () => findCommand([command], ['/usr/sbin']),
  aptPackages: [aptPackage],
  obstacle: process.platform === 'linux' ? undefined : 'it runs only on Linux',
});

const findChromium = (): string | undefined =>
  findCommand(['chromium', 'chromium-browser', 'google-chrome']) ?? [chromium.executablePath()].find(existsSync);

/** What the tests run, by the variable that names each program's file to them. */
export const PROGRAMS = {
  CHROMIUM_PATH: {
    name: 'Chromium',
    find: findChromium,
    aptPackages: ['chromium', 'fonts-liberation'],
    fetch: () =>
      void execFileSync(process.execPath, ['node_modules/playwright/cli.js', 'install', 'chromium'], {
        stdio: 'inherit',
      }),
    elsewhere: 'npx playwright install chromium',
  },
  CHROMIUM_SHELL_PATH: {
    name: "Chromium's headless shell",
    find: () => findCommand(['chromium-headless-shell']),
    aptPackages: ['chromium-headless-shell'],
    isOptional: true,
  },
  CHROMIUM_64_PATH: oldChromium('Chromium 64', CHROMIUM_64),
  CHROMIUM_92_PATH: oldChromium('Chromium 92', CHROMIUM_92),
  WEBKIT_DRIVER_PATH: {
    name: 'WebKitWebDriver',
    find: () => findCommand(['dbus-launch']) && findCommand(['WebKitWebDriver']),
    aptPackages: ['webkit2gtk-driver', 'dbus-x11'],
    obstacle: process.platform === 'linux' ? undefined : 'WebKitGTK is driven only on Linux',
  },
  XVFB_PATH: { name: 'Xvfb', find: () => findCommand(['Xvfb']), aptPackages: ['xvfb'] },
  REDIS_SERVER_PATH: {
    name: 'Redis',
    find: () => findCommand(['redis-server']),
    aptPackages: ['redis-server'],
    elsewhere: 'brew install redis',
  },
  POSTGRES_PATH: {
    name: 'PostgreSQL',
    find: () =>
      findCommand(
        ['postgres'],
        Array.from({ length: 10 }, (_, age) => `/usr/lib/postgresql/${22 - age}/bin`),
      ),
    aptPackages: ['postgresql', 'procps'],
    elsewhere: 'brew install postgresql',
  },
  PGBOUNCER_PATH: {
    name: 'PgBouncer',
    find: () => findCommand(['pgbouncer'], ['/usr/sbin']),
    aptPackages: ['pgbouncer'],
    elsewhere: 'brew install pgbouncer',
  },
  NGINX_PATH: {
    name: 'nginx',
    find: () => findCommand(['nginx'], ['/usr/sbin']),
    aptPackages: ['nginx-light'],
    elsewhere: 'brew install nginx',
  },
  SQUID_PATH: {
    name: 'Squid',
    find: () => findCommand(['squid'], ['/usr/sbin']),
    aptPackages: ['squid'],
    obstacle: process.platform === 'linux' ? undefined : "its password helper is looked for in Debian's place",
  },
  CADDY_PATH: {
    name: 'Caddy',
    find: () => findCommand(['caddy']),
    aptPackages: ['caddy'],
    elsewhere: 'brew install caddy',
  },
  APACHE_PATH: {
    name: 'Apache with mod_auth_openidc',
    find: () =>
      findCommand(['apache2'], ['/usr/sbin'], (path) =>
        existsSync(join(realpathSync(path), '../../lib/apache2/modules/mod_auth_openidc.so')),
      ),
    aptPackages: ['apache2-bin', 'libapache2-mod-auth-openidc'],
  },
  AUTHLIB_PYTHON_PATH: {
    name: 'Python with authlib and requests',
    // The first Python on PATH may be a version manager's, which does not see the system's packages.
    find: () =>
      findCommand(
        ['python3'],
        ['/usr/bin'],
        (path) => spawnSync(path, ['-c', 'import authlib, requests']).status === 0,
      ),
    aptPackages: ['python3-authlib', 'python3-requests'],
    elsewhere: 'pip install authlib requests',
  },
  OPENSSL_PATH: {
    name: 'OpenSSL',
    find: () => findCommand(['openssl']),
    aptPackages: ['openssl'],
    elsewhere: 'brew install openssl',
  },
  TRAEFIK_PATH: fromCondaForge('Traefik', 'traefik', 'traefik', 'traefik'),
  GITEA_PATH: fromCondaForge('Gitea', 'gitea', 'gitea', 'gitea'),
  COMPOSE_PATH: fromCondaForge('Docker Compose', 'docker-compose', 'docker-compose', 'docker-compose'),
  NODE_RED_PATH: fromNpm('Node-RED', 'node-red', 5),
  VERDACCIO_PATH: fromNpm('Verdaccio', 'verdaccio', 6),
  SYSTEMD_ANALYZE_PATH: fromDebian('systemd-analyze', 'systemd-analyze', 'systemd'),
  BUILDAH_PATH: { ...fromDebian('buildah', 'buildah', 'buildah'), isOnRequest: true },
  DEBOOTSTRAP_PATH: { ...fromDebian('debootstrap', 'debootstrap', 'debootstrap'), isOnRequest: true },
  NODE_22_PATH: node(22),
  NODE_24_PATH: node(24),
  EARLIER_RELEASE: {
    name: 'The latest release',
    find: findLatestRelease,
    aptPackages: [],
    fetch: buildLatestRelease,
    elsewhere: `git fetch origin ${LATEST_RELEASE_COMMIT}`,
  },
} satisfies Record<string, Program>;

export type ProgramSetting = keyof typeof PROGRAMS;
