import type { Log } from '@/lib/base/log';
import type { Metrics, StoreName } from '@/lib/base/metrics';
import type { RedisAddress } from '@/lib/settings/redis-url';
import type { Settings } from '@/lib/settings/settings';
import { MemoryStore } from './memory-store';
import { MirroredStore } from './mirrored-store';
import { RedisStore } from './redis-store';
import type { LiveStore } from './store';

function openRedis(address: RedisAddress, store: StoreName, log: Log, metrics: Metrics): Promise<RedisStore> {
  return RedisStore.open(address, { log: log.child({ store }), onFailure: () => metrics.storeErrors.inc({ store }) });
}

export async function openLiveStore(
  { REDIS_URL, REDIS_STANDBY_URL }: Settings,
  log: Log,
  metrics: Metrics,
): Promise<LiveStore> {
  if (REDIS_URL === undefined) return new MemoryStore();
  const primary = openRedis(REDIS_URL, 'redis', log, metrics);
  if (REDIS_STANDBY_URL === undefined) return primary;
  const standby = openRedis(REDIS_STANDBY_URL, 'redis_standby', log, metrics);
  return new MirroredStore(await primary, await standby);
}
