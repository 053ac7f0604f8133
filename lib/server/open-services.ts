import { createLog } from '@/lib/base/log';
import { installServices, type Services } from '@/lib/base/services';
import { openSqlite } from '@/lib/db/sqlite';
import { Capacity } from '@/lib/live/capacity';
import { openLiveStore } from '@/lib/live/open';
import { RateLimits } from '@/lib/live/rate-limits';
import { Waiters } from '@/lib/live/waiters';
import type { Settings } from '@/lib/settings/settings';
import { startHousekeeping } from './housekeeping';

export interface RunningServices extends Services {
  close(): Promise<void>;
}

/** Opens the stores, starts the housekeeping, and makes both available to every handler in this process. */
export async function startServices(settings: Settings): Promise<RunningServices> {
  const log = createLog(settings.LOG_LEVEL);
  const db = await openSqlite(settings.DATA_DIR);
  const live = await openLiveStore(settings, log);

  const services: RunningServices = {
    settings,
    log,
    db,
    live,
    limits: new RateLimits(live, settings.RATE_LIMITS === 'on'),
    capacity: new Capacity(settings.MAX_LIVE_CODES),
    waiters: new Waiters(),
    async close() {
      stopHousekeeping();
      await Promise.all([live.close(), db.destroy()]);
    },
  };
  const stopHousekeeping = await startHousekeeping(services);
  installServices(services);
  return services;
}
