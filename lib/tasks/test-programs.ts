import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright';

interface Program {
  /** The variable that names the program's file. The tests read it too. */
  setting: string;
  commands: string[];
  /** Where installers put it outside PATH. */
  folders?: string[];
  aptPackages: string[];
  elsewhere: string;
}

const CHROMIUM: Program = {
  setting: 'CHROMIUM_PATH',
  commands: ['chromium', 'chromium-browser', 'google-chrome'],
  aptPackages: ['chromium', 'fonts-liberation'],
  elsewhere: 'npx playwright install chromium',
};

const PROGRAMS: Program[] = [
  CHROMIUM,
  {
    setting: 'REDIS_SERVER_PATH',
    commands: ['redis-server'],
    aptPackages: ['redis-server'],
    elsewhere: 'brew install redis',
  },
  {
    setting: 'POSTGRES_PATH',
    commands: ['postgres'],
    folders: Array.from({ length: 10 }, (_, age) => `/usr/lib/postgresql/${22 - age}/bin`),
    aptPackages: ['postgresql', 'procps'],
    elsewhere: 'brew install postgresql',
  },
  {
    setting: 'NGINX_PATH',
    commands: ['nginx'],
    folders: ['/usr/sbin'],
    aptPackages: ['nginx-light'],
    elsewhere: 'brew install nginx',
  },
];

function findCommand(commands: string[], extraFolders: string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...extraFolders];
  return commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
}

function locate(program: Program): string | undefined {
  const named = process.env[program.setting];
  if (named && !existsSync(named)) throw new Error(`${program.setting} is ${named}, but there is no such file.`);
  const bundled = program === CHROMIUM ? [chromium.executablePath()].find(existsSync) : undefined;
  return named || (findCommand(program.commands, program.folders) ?? bundled);
}

function install(missing: Program[]): void {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } } as const;
  if (process.getuid?.() === 0 && findCommand(['apt-get'])) {
    const packages = missing.flatMap((program) => program.aptPackages);
    spawnSync('apt-get', ['update', '-qq'], options);
    spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options);
  } else if (missing.includes(CHROMIUM)) {
    spawnSync(process.execPath, ['node_modules/playwright/cli.js', 'install', 'chromium'], options);
  }
}

/** Finds or installs the browser and the servers, and names them to the tests. One that is missing fails CI. */
export function provideTestPrograms(): void {
  const missing = PROGRAMS.filter((program) => !locate(program));
  if (missing.length > 0) install(missing);

  for (const program of PROGRAMS) {
    const path = locate(program);
    const advice =
      `${program.commands[0]} is missing. Install it ("apt-get install ${program.aptPackages.join(' ')}", ` +
      `or "${program.elsewhere}"), or set ${program.setting}.`;
    // PostgreSQL's other programs lie beside the real file, not beside a link to it.
    if (path) process.env[program.setting] = program.setting === 'POSTGRES_PATH' ? realpathSync(path) : path;
    else if (process.env.CI) throw new Error(advice);
    else console.warn(`Skipping the tests that need it: ${advice}`);
  }
}
