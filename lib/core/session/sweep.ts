import { DAY_MS } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import { queueLogoutNotices } from './end';
import { IDLE_LIMIT_MS } from './sessions';

// Far longer than any code lives, so that a code cannot outlast the row that marks it as spent.
const KEEP_ENDED_MS = DAY_MS;
const KEEP_ACTIVITY_MS = 90 * DAY_MS;

export async function sweepSessions(db: Database): Promise<void> {
  const now = Date.now();
  await queueLogoutNotices(db);
  await db
    .deleteFrom('sessions')
    .where((where) => where('ended_at', '<', now - KEEP_ENDED_MS).or('last_used_at', '<', now - IDLE_LIMIT_MS))
    .execute();
  await db
    .deleteFrom('activity')
    .where('at', '<', now - KEEP_ACTIVITY_MS)
    .execute();
}
