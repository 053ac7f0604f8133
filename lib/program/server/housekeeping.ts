import { sendLogoutNotices } from '@/lib/connect/oauth/back-channel';
import { sweepRecords } from '@/lib/core/apps/records';
import { sweepSessions } from '@/lib/core/session/sweep';
import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Services } from '@/lib/platform/services/services';

const SWEEP_INTERVAL_MS = 10 * MINUTE_MS;
const NOTICE_INTERVAL_MS = 1000;

/** Runs each chore now and then at its interval, never overlapping itself. Resolves to the way to stop. */
export async function startHousekeeping(services: Services): Promise<() => void> {
  const { db, log, settings } = services;
  let stopped = false;
  const repeat = async (name: string, intervalMs: number, chore: () => Promise<void>): Promise<void> => {
    if (stopped) return;
    await chore().catch((err: unknown) => stopped || log.warn({ err }, `${name} failed`));
    setTimeout(() => void repeat(name, intervalMs, chore), intervalMs).unref();
  };

  await repeat('The sweep', SWEEP_INTERVAL_MS, () => sweepSessions(db).then(() => sweepRecords(db)));
  if (settings.config.apps.some((app) => app.backchannel_logout_uri)) {
    void repeat('Sending logout notices', NOTICE_INTERVAL_MS, () => sendLogoutNotices(services));
  }
  return () => void (stopped = true);
}
