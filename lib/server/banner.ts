import type { Settings } from '@/lib/settings/settings';

export function isLoopbackUrl(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

export function banner({ PUBLIC_URL, REDIS_URL, DATA_DIR }: Settings): string {
  const reach = isLoopbackUrl(PUBLIC_URL)
    ? 'Only this machine can open that address. For a phone, set HOST=0.0.0.0 and PUBLIC_URL to an address it can reach.'
    : 'Open it on this computer, and scan the code with a phone that can reach the same address.';
  return [
    '',
    `Scanpass is ready at ${PUBLIC_URL}`,
    reach,
    `Codes: ${REDIS_URL === undefined ? 'in this process' : 'Redis'}. Accounts: SQLite in ${DATA_DIR}.`,
    '',
  ].join('\n');
}
