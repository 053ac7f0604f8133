import { DAY_MS, secondsSince } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import type { ActivityView } from '@/lib/shared/api-types';

export const KEEP_ACTIVITY_MS = 90 * DAY_MS;
const SHOWN_OF_EACH_KIND = 10;

/** The newest few of each kind, so that a run of wrong passwords cannot push a warning out of sight. */
export async function recentActivity(db: Database, userId: string): Promise<ActivityView[]> {
  const ranked = db
    .selectFrom('activity')
    .selectAll()
    .select(({ fn }) =>
      fn
        .agg<number>('row_number')
        .over((over) => over.partitionBy('kind').orderBy('at', 'desc'))
        .as('place'),
    )
    .where('user_id', '=', userId);
  const rows = await db
    .selectFrom(ranked.as('ranked'))
    .select(['id', 'kind', 'via', 'device', 'address', 'at'])
    .where('place', '<=', SHOWN_OF_EACH_KIND)
    .orderBy('at', 'desc')
    .execute();
  return rows.map(({ at, ...entry }) => ({ ...entry, seconds_ago: secondsSince(at) }));
}
