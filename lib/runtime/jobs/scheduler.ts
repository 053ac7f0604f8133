import { revokeOnLapsedGroups } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { closeExpiredSessions } from '@/lib/core/session/expiry';
import { flushLastUses } from '@/lib/core/session/last-use';
import { compactCounts } from '@/lib/core/statistics/table';
import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Services } from '@/lib/platform/services/services';
import { clockJob } from './clock-job';
import { CLEANUP_JOBS } from './delete-expired-rows';
import type { Job } from './job';
import { OUTBOX_JOBS } from './outbox-jobs';
import { settingsJobs } from './settings-jobs';

const STATISTICS_JOBS: Job[] = [
  { name: 'Writing the statistics', intervalMs: 2000, run: ({ counter }) => counter.write() },
  { name: 'Compacting the statistics', intervalMs: 5 * MINUTE_MS, run: ({ db }) => compactCounts(db) },
];

const SESSION_JOBS: Job[] = [
  { name: 'Writing last-used times', intervalMs: 5000, run: flushLastUses },
  { name: 'Closing short sessions', intervalMs: 1000, run: closeExpiredSessions },
  { name: 'Telling apps of lapsed groups', intervalMs: 10_000, run: revokeOnLapsedGroups },
];

/** Runs each job at its interval. Returns the function that stops them. */
export function startJobs(services: Services): () => void {
  const stopping = new AbortController();
  const { signal } = stopping;
  const schedule = (job: Job, delayMs: number): void => {
    const run = async (): Promise<void> => {
      if (signal.aborted) return;
      await job
        .run(services, signal)
        .catch((err: unknown) => signal.aborted || services.log.warn({ err }, `${job.name} failed`));
      schedule(job, job.intervalMs);
    };
    setTimeout(() => void run(), delayMs).unref();
  };
  for (const job of [
    ...CLEANUP_JOBS,
    ...SESSION_JOBS,
    ...settingsJobs(services),
    ...OUTBOX_JOBS,
    ...STATISTICS_JOBS,
    clockJob(),
  ]) {
    schedule(job, job.delayMs ?? job.intervalMs);
  }
  return () => stopping.abort();
}
