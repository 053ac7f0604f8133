// An authorization code and a device code each work once. When a store fails, it may have recorded
// that use although the app got an error and no tokens. Such a use is noted in the ephemeral store, so that the app's retry
// is not taken for a replay.

import { DAY_MS } from '@/lib/platform/base/time';
import type { EphemeralStore } from '@/lib/platform/ephemeral-store/store';
import type { Services } from '@/lib/platform/services/services';

const idOf = (use: string): string => `unanswered:${use}`;

/** Call it before the error is answered. It never rejects. An odd version stands for a retry that is still to come. */
export async function recordFailedExchange({ ephemeral, log }: Services, use: string): Promise<void> {
  try {
    const { version = 0 } = (await ephemeral.read(idOf(use))) ?? {};
    if (version === 0) await ephemeral.create(idOf(use), { version: 1 }, DAY_MS);
    else if (version % 2 === 0) await ephemeral.swap(idOf(use), { version: version + 1 }, DAY_MS);
  } catch (err) {
    log.warn({ err }, "A failed token request could not be noted, so the app's retry may be refused");
  }
}

export async function didExchangeFail(ephemeral: EphemeralStore, use: string): Promise<boolean> {
  return (await ephemeral.read(idOf(use))) !== undefined;
}

/** The same, but true for only one caller. */
export async function claimExchangeRetry(ephemeral: EphemeralStore, use: string): Promise<boolean> {
  const { version = 0 } = (await ephemeral.read(idOf(use))) ?? {};
  return version % 2 === 1 && ephemeral.swap(idOf(use), { version: version + 1 }, DAY_MS);
}
