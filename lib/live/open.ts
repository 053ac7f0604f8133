import type { Log } from '@/lib/base/log';
import type { Settings } from '@/lib/settings/settings';
import { MemoryStore } from './memory-store';
import type { LiveStore } from './store';

export async function openLiveStore(settings: Settings, log: Log): Promise<LiveStore> {
  if (settings.REDIS_URL === undefined) return new MemoryStore();
  const { RedisStore } = await import('./redis-store');
  return RedisStore.open(settings.REDIS_URL, log);
}
