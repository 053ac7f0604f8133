import { DAY_MS, secondsSince } from '@/lib/platform/base/time';
import { randomToken } from '@/lib/platform/base/tokens';
import { prepared } from '@/lib/platform/db/prepared';
import type { ActivityRow, Database } from '@/lib/platform/db/tables';
import type { Visit } from '@/lib/platform/http/call';
import { deviceOf } from '@/lib/platform/http/device';
import type { ActivityKind, ActivityView, Via } from '@/lib/shared/wire';

export const KEEP_ACTIVITY_MS = 90 * DAY_MS;
const SHOWN_OF_EACH_KIND = 10;

interface Source {
  /** A sign-in has that of its session. */
  id?: string;
  device: string;
  address: string;
  via?: Via;
  network?: string;
}

const insert = prepared((db, row: ActivityRow) => db.insertInto('activity').values(row));

export async function recordActivity(
  db: Database,
  userId: string,
  kind: ActivityKind,
  { id = randomToken(), device, address, via, network }: Source,
): Promise<void> {
  const row: ActivityRow = {
    id,
    user_id: userId,
    kind,
    via: via ?? null,
    device,
    address,
    network: network ?? null,
    at: Date.now(),
  };
  await insert(db, row);
}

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

/** For what the visitor has just done. */
export function sourceOf({ headers, address }: Visit): Source {
  return { device: deviceOf(headers), address };
}
