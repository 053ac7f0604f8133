import { flushLastUses } from '@/lib/core/session/last-use';
import { Counter } from '@/lib/core/statistics/counter';
import { createLog } from '@/lib/platform/base/log';
import { Metrics } from '@/lib/platform/base/metrics';
import { applyStored } from '@/lib/platform/console-settings/stored-settings';
import { openServerDatabases } from '@/lib/platform/db/open';
import { hasWal, sqlitePath } from '@/lib/platform/db/sqlite-files';
import { Capacity } from '@/lib/platform/ephemeral-store/capacity';
import { openEphemeralStore } from '@/lib/platform/ephemeral-store/open';
import { OpenRequests } from '@/lib/platform/ephemeral-store/open-requests';
import { RateLimits } from '@/lib/platform/ephemeral-store/rate-limits';
import { openPlaces } from '@/lib/platform/geoip/places';
import { routeFetch } from '@/lib/platform/outbound/proxy-agents';
import { installServices, type Services } from '@/lib/platform/services/services';
import type { Settings } from '@/lib/platform/settings/settings';
import { startJobs } from '@/lib/runtime/jobs/scheduler';

export interface RunningServices extends Services {
  close(): Promise<void>;
}

/** Opens the stores, starts the background jobs, and makes both available to every handler in this process. */
export async function startServices(settings: Settings): Promise<RunningServices> {
  const log = createLog(settings.LOG_LEVEL);
  await routeFetch(settings.outboundProxies);
  for (const warning of settings.outboundProxies.warnings) log.warn(warning);
  const places = openPlaces(settings, log);
  const store = settings.DATABASE_URL === undefined ? 'sqlite' : 'postgres';
  const metrics = new Metrics([
    store,
    ...(settings.REDIS_URL ? (['redis'] as const) : []),
    ...(settings.REDIS_STANDBY_URL ? (['redis_standby'] as const) : []),
  ]);
  const databases = await openServerDatabases(settings, log.warn.bind(log), () => metrics.storeErrors.inc({ store }));
  const ephemeral = await applyStored(databases.jobsDb, settings)
    .then(() => openEphemeralStore(settings, log, metrics))
    .catch(async (error: unknown) => {
      await databases.close();
      throw error;
    });
  const openRequests = new OpenRequests();
  if (settings.METRICS_TOKEN !== undefined) metrics.watchProcess(() => openRequests.size);

  const services: RunningServices = {
    settings,
    log,
    metrics,
    db: databases.db,
    checkDatabase: databases.check,
    ephemeral,
    openRequests,
    places,
    counter: new Counter(databases.db),
    unwrittenUses: new Set(),
    limits: new RateLimits(ephemeral, settings.RATE_LIMITS === 'on'),
    capacity: new Capacity(settings.MAX_LIVE_CODES),
    async close() {
      stopJobs();
      await Promise.all([
        services.counter.write().catch((err: unknown) => log.warn({ err }, 'The last counts of codes are lost')),
        flushLastUses(services).catch(() => undefined),
      ]);
      await Promise.all([ephemeral.close(), databases.close()]);
      if (store === 'sqlite' && hasWal(settings.DATA_DIR)) {
        const wal = `${sqlitePath(settings.DATA_DIR)}-wal`;
        log.warn(
          { wal },
          'The write-ahead log is still needed: another program has the database open, or the disk is full',
        );
      }
    },
  };
  const stopJobs = startJobs({ ...services, db: databases.jobsDb });
  installServices(services);
  return services;
}
