import type { Services } from '@/lib/platform/services/services';
import { lanUrls } from '@/lib/platform/settings/lan-address';
import { isLoopbackUrl } from '@/lib/platform/settings/urls';

/** Plain lines for a person at a terminal; one JSON line anywhere else. */
export function announceReady({ settings, log }: Services): void {
  const { HOST, PORT, PUBLIC_URL, REDIS_URL, DATABASE_URL, DATA_DIR } = settings;
  const ready = `Scanpass is ready at ${PUBLIC_URL}`;
  const codes = REDIS_URL === undefined ? 'in this process' : 'Redis';
  const accounts = DATABASE_URL === undefined ? `SQLite in ${DATA_DIR}` : 'PostgreSQL';
  const [likeliest, ...rest] = lanUrls(HOST, PORT);
  const others = likeliest?.url === PUBLIC_URL ? rest.map(({ adapter, url }) => `${url} (${adapter})`) : [];
  if (!process.stdout.isTTY) return log.info({ codes, accounts, other_addresses: others }, ready);
  const reach = isLoopbackUrl(PUBLIC_URL)
    ? 'Only this machine can open that address. For a phone, set HOST=0.0.0.0 and PUBLIC_URL to an address it can reach.'
    : 'Open it on this computer, and scan the code with a phone that can reach the same address.';
  const choices = others.length > 0 ? ['If it cannot, set PUBLIC_URL to another address of this machine:'] : [];
  const lines = [ready, reach, ...choices, ...others.map((other) => `  ${other}`)];
  console.log(`\n${lines.join('\n')}\nCodes: ${codes}. Accounts: ${accounts}.\n`);
}
