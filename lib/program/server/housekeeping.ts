import { sendLogoutNotices } from '@/lib/connect/oauth/back-channel';
import { sweepLinks } from '@/lib/core/access/links';
import { settleDepartures } from '@/lib/core/apps/departures';
import { sweepRecords } from '@/lib/core/apps/records';
import { MAIL_COURIERS } from '@/lib/core/mail/couriers';
import { RECOVERY_COURIER } from '@/lib/core/recovery/links';
import { writeUses } from '@/lib/core/session/last-use';
import { closeExpiredSessions, sweepSessions } from '@/lib/core/session/sweep';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { deliverDue } from '@/lib/platform/outbox/deliver';
import type { Services } from '@/lib/platform/services/services';

const SWEEP_INTERVAL_MS = 10 * MINUTE_MS;
// Once the server is up.
const FIRST_SWEEP_MS = 3000;
const USES_INTERVAL_MS = 5000;
const NOTICE_INTERVAL_MS = 1000;

/** Runs each chore at its interval, never overlapping itself. Returns the way to stop. */
export function startHousekeeping(services: Services): () => void {
  const { db, log, settings } = services;
  const stopping = new AbortController();
  const { signal } = stopping;
  const warnOf = (name: string) => (err: unknown) => signal.aborted || log.warn({ err }, `${name} failed`);
  const repeat = (name: string, intervalMs: number, chore: () => Promise<void>, delayMs = intervalMs): void => {
    const run = async (): Promise<void> => {
      if (signal.aborted) return;
      await chore().catch(warnOf(name));
      repeat(name, intervalMs, chore);
    };
    setTimeout(() => void run(), delayMs).unref();
  };

  // Tokens first, so that few go down with each session.
  const sweepAll = async (): Promise<void> => {
    for (const sweep of [sweepRecords, sweepSessions, sweepLinks]) await sweep(db, signal);
  };
  repeat('The sweep', SWEEP_INTERVAL_MS, sweepAll, FIRST_SWEEP_MS);
  repeat('Writing last uses', USES_INTERVAL_MS, () => writeUses(services));
  repeat('Closing short sessions', NOTICE_INTERVAL_MS, () => closeExpiredSessions(db));
  if (settings.config.apps.some((app) => app.backchannel_logout_uri)) {
    repeat('Sending logout notices', NOTICE_INTERVAL_MS, () => sendLogoutNotices(services));
  }
  if (settings.SMTP_URL !== undefined) {
    repeat('Sending mail', NOTICE_INTERVAL_MS, () => deliverDue(services, [...MAIL_COURIERS, RECOVERY_COURIER]));
  }
  void settleDepartures(services, signal).catch(warnOf('Applying "allow" to signed-in apps'));
  return () => stopping.abort();
}
