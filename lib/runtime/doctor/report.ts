// Doctor inside the running server. Some checks take long, so they run apart from the request that asked for them.

import { setTimeout as sleep } from 'node:timers/promises';
import { secondsSince } from '@/lib/platform/base/time';
import type { Services } from '@/lib/platform/services/services';
import type { DoctorReport } from '@/lib/shared/overview-api-types';
import { HELD_UP } from './check-deliveries';
import { fail, type Finding } from './findings';
import { readerOf, runChecks } from './run-checks';

// Enough for a healthy server to answer in one request.
const HOLD_MS = 1000;

const TELLING_ACTIONS = ['user.changed', 'user.deleted', 'mail.tested', 'webhook.tested'];

/** Its rows differ once any node has changed what the checks look at, or has learnt that a receiver fails or is back. */
const CHANGES = `${[
  'select stamp from stored_settings',
  `select distinct receiver from ${HELD_UP}`,
  ...TELLING_ACTIONS.map((action) => `select cast(max(at) as text) from audit where action = '${action}'`),
].join(' union all ')} order by 1`;

interface Runs {
  /** What `CHANGES` gave before they began. */
  changes: string;
  last?: { findings: Finding[]; endedAt: number };
  current?: Promise<void>;
}

const runsByServer = new WeakMap<Services, Runs>();

async function run({ settings, log, db }: Services, runs: Runs): Promise<void> {
  const findings = await runChecks(settings, db).catch((err: unknown) => {
    log.error({ err }, "Doctor's checks failed");
    return [fail("The checks could not be finished. The server's log has the cause.")];
  });
  runs.last = { findings, endedAt: Date.now() };
  runs.current = undefined;
}

/** Begins a run if the last one is too old, or from before a change. All who ask meanwhile share it. */
export async function reportOn(services: Services, maxAgeMs: number): Promise<DoctorReport> {
  const changes = JSON.stringify(await readerOf(services.db)(CHANGES));
  const known = runsByServer.get(services);
  const runs = known?.changes === changes ? known : { changes };
  runsByServer.set(services, runs);
  const ageMs = Date.now() - (runs.last?.endedAt ?? -Infinity);
  if (ageMs < 0 || ageMs >= maxAgeMs) runs.current ??= run(services, runs);
  if (runs.current) await Promise.race([runs.current, sleep(HOLD_MS, undefined, { ref: false })]);
  const { last, current } = runs;
  return {
    running: current !== undefined,
    findings: last?.findings ?? [],
    checked_at: last && new Date(last.endedAt).toISOString(),
    checked_seconds_ago: last && secondsSince(last.endedAt),
  };
}
