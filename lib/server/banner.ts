import type { Services } from '@/lib/base/services';
import { isLoopbackUrl } from '@/lib/settings/urls';

/** Plain lines for a person at a terminal; one JSON line anywhere else. */
export function announceReady({ settings, log }: Services): void {
  const { PUBLIC_URL, REDIS_URL, DATABASE_URL, DATA_DIR } = settings;
  const ready = `Scanpass is ready at ${PUBLIC_URL}`;
  const codes = REDIS_URL === undefined ? 'in this process' : 'Redis';
  const accounts = DATABASE_URL === undefined ? `SQLite in ${DATA_DIR}` : 'PostgreSQL';
  if (!process.stdout.isTTY) return log.info({ codes, accounts }, ready);
  const reach = isLoopbackUrl(PUBLIC_URL)
    ? 'Only this machine can open that address. For a phone, set HOST=0.0.0.0 and PUBLIC_URL to an address it can reach.'
    : 'Open it on this computer, and scan the code with a phone that can reach the same address.';
  console.log(`\n${ready}\n${reach}\nCodes: ${codes}. Accounts: ${accounts}.\n`);
}
