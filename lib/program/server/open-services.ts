import { Counter } from '@/lib/core/counts/counter';
import { writeUses } from '@/lib/core/session/last-use';
import { createLog } from '@/lib/platform/base/log';
import { Metrics } from '@/lib/platform/base/metrics';
import { openWritableDatabases } from '@/lib/platform/db/open';
import { Capacity } from '@/lib/platform/live/capacity';
import { openLiveStore } from '@/lib/platform/live/open';
import { RateLimits } from '@/lib/platform/live/rate-limits';
import { Waiters } from '@/lib/platform/live/waiters';
import { openPlaces } from '@/lib/platform/places/places';
import { installServices, type Services } from '@/lib/platform/services/services';
import type { Settings } from '@/lib/platform/settings/settings';
import { applyStored } from '@/lib/platform/stored/stored-settings';
import { startHousekeeping } from './housekeeping';

export interface RunningServices extends Services {
  close(): Promise<void>;
}

/** Opens the stores, starts the housekeeping, and makes both available to every handler in this process. */
export async function startServices(settings: Settings): Promise<RunningServices> {
  const log = createLog(settings.LOG_LEVEL);
  const metrics = new Metrics();
  const places = openPlaces(settings, log);
  const databases = await openWritableDatabases(settings, () => metrics.storeErrors.inc({ store: 'postgres' }));
  await applyStored(databases.patientDb, settings);
  const live = await openLiveStore(settings, log, metrics).catch(async (error: unknown) => {
    await databases.close();
    throw error;
  });
  const waiters = new Waiters();
  if (settings.METRICS_TOKEN !== undefined) metrics.watchProcess(() => waiters.size);

  const services: RunningServices = {
    settings,
    log,
    metrics,
    db: databases.db,
    live,
    waiters,
    places,
    counter: new Counter(databases.db),
    unwrittenUses: new Set(),
    limits: new RateLimits(live, settings.RATE_LIMITS === 'on'),
    capacity: new Capacity(settings.MAX_LIVE_CODES),
    async close() {
      stopHousekeeping();
      await Promise.all([
        services.counter.write().catch((err: unknown) => log.warn({ err }, 'The last counts of codes are lost')),
        writeUses(services).catch(() => undefined),
      ]);
      await Promise.all([live.close(), databases.close()]);
    },
  };
  const stopHousekeeping = startHousekeeping({ ...services, db: databases.patientDb });
  installServices(services);
  return services;
}
