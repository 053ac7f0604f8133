import { basename } from 'node:path';
import { isSignUpUndecided } from '@/lib/core/accounts/sign-up';
import { hasAnAdmin } from '@/lib/core/groups/admins';
import { setupLink } from '@/lib/core/links/setup-link';
import type { Services } from '@/lib/platform/services/services';
import { containerFault } from '@/lib/platform/settings/container';
import { lanUrls } from '@/lib/platform/settings/lan-address';
import type { Settings } from '@/lib/platform/settings/settings';
import { isLoopbackUrl } from '@/lib/platform/settings/urls';

const quoted = (path: string): string => (/^[\w@./\\:-]+$/.test(path) ? path : `"${path}"`);

/** As this server was started, so that the command can be pasted. */
function commandName(): string {
  const { npm_lifecycle_event = '', DATA_DIR } = process.env;
  const byNpm: Record<string, string> = {
    start: 'npm start --',
    dev: 'npm start --',
    example: `DATA_DIR=${DATA_DIR} npm start --`,
    npx: 'npx scanpass',
  };
  const [, script = ''] = process.argv;
  const byFile: Record<string, string> = { scanpass: 'scanpass', 'scanpass.js': `node ${quoted(script)}` };
  // What is left is plain `next start`, in a checkout.
  return byNpm[npm_lifecycle_event] ?? byFile[basename(script)] ?? 'npm start --';
}

/** How to become the first admin. Undefined once there is one. */
export async function firstAdminAdvice(services: Services): Promise<string | undefined> {
  const byCommand = `open the link that this command prints: ${commandName()} invite --groups admin`;
  // A container's output is kept as its log, also when it has a terminal.
  const reader = process.stdout.isTTY && !process.env.container ? 'terminal' : 'log';
  try {
    const link = await setupLink(services, reader);
    if (link && reader === 'terminal') return `To become the first admin, open this within a day: ${link}`;
    if (link) {
      return `To become the first admin, open ${link} within a day, before any account is made. Or ${byCommand}`;
    }
    if (await hasAnAdmin(services.db, services.settings.config)) return undefined;
    return `To become the first admin, ${byCommand}`;
  } catch {
    return `If there is no admin yet, ${byCommand}`;
  }
}

/** Undefined unless sign-up is closed with no word from the operator. */
export function closedSignUpAdvice(settings: Settings): string | undefined {
  if (settings.SIGNUP === 'open' || !isSignUpUndecided(settings)) return undefined;
  return 'Sign-up is closed because PUBLIC_URL is not local, so new users need an invitation. To let anyone make an account, set SIGNUP=open.';
}

/** Plain lines for a person at a terminal; one JSON line anywhere else. */
export function announceReady({ settings, log }: Services, first_admin?: string): void {
  const { HOST, PORT, PUBLIC_URL, REDIS_URL, DATABASE_URL, DATA_DIR } = settings;
  const fault = containerFault(settings);
  if (fault) log.warn(fault);
  const ready = `Scanpass is ready at ${PUBLIC_URL}`;
  const codes = REDIS_URL === undefined ? 'in this process' : 'Redis';
  const accounts = DATABASE_URL === undefined ? `SQLite in ${DATA_DIR}` : 'PostgreSQL';
  const [likeliest, ...rest] = lanUrls(HOST, PORT);
  const others = likeliest?.url === PUBLIC_URL ? rest.map(({ adapter, url }) => `${url} (${adapter})`) : [];
  const closed = closedSignUpAdvice(settings);
  if (!process.stdout.isTTY) {
    if (closed) log.warn(closed);
    return log.info({ codes, accounts, other_addresses: others, first_admin }, ready);
  }
  const reach = isLoopbackUrl(PUBLIC_URL)
    ? 'Only this machine can open that URL. For a phone, set HOST=0.0.0.0 and PUBLIC_URL to a URL that it can reach.'
    : 'Open it on this computer, and scan the QR code with a phone that can reach the same URL.';
  const choices = others.length > 0 ? ['If it cannot, set PUBLIC_URL to another URL of this machine:'] : [];
  const lines = [ready, reach, ...choices, ...others.map((other) => `  ${other}`)];
  const notes = [`Pending QR codes: ${codes}. Accounts: ${accounts}.`, closed, first_admin].filter(Boolean);
  console.log(`\n${[...lines, ...notes].join('\n')}\n`);
}
