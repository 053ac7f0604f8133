// What a user or an operator chooses from, when an action revokes all that is not kept.

import { z } from 'zod';
import { locatedAt } from '@/lib/core/session/view';
import { secondsSince } from '@/lib/platform/base/time';
import type { LargeBody } from '@/lib/platform/http/bounds';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import type { AccessItem } from '@/lib/shared/api-types';
import { itemId, type Kind } from './item';
import { type KindName, KINDS } from './kinds';
import { originsOf } from './revoke';
import { NEW_FOR_MS, type Reviewed, suggester } from './suggestions';
import { REVOKES } from './table';

export const KEEP_BODY: LargeBody = { bytes: 1024 * 1024, lists: new Map([['keep', 50_000]]) };

const SOME_IDS = 'must be a list of the ids of the items to keep';

// One error for the whole list, since it may be long.
export const keepList = z
  .array(z.unknown().meta({ type: 'string' }), SOME_IDS)
  .refine((ids) => ids.every((id) => typeof id === 'string'), SOME_IDS)
  .pipe(z.array(z.string()));

/** By kind, and the newest first. */
export async function itemsToReview(
  { db, settings }: Stores,
  userId: string,
  action: 'secure' | 'recover',
  currentId?: string,
): Promise<AccessItem[]> {
  const user = await db.selectFrom('users').selectAll().where('id', '=', userId).executeTakeFirstOrThrow();
  const origins = await originsOf(db, userId);
  const listed: (Reviewed & Omit<AccessItem, 'suggested' | 'follows'>)[] = [];
  for (const [name, kind] of Object.entries<Kind>(KINDS) as [KindName, Kind][]) {
    if (REVOKES[action][name] !== 'unkept') continue;
    const items = (await kind.list({ db, settings, user })).flatMap(({ id, shown, key, source, sessionId }) => {
      if (!shown) return [];
      const origin = origins.get(id);
      const { createdAt: at = origin?.at, device = origin?.device, address = origin?.address, ...rest } = shown;
      const current = id === itemId('session', currentId) || undefined;
      const is_new = !current && (at ?? 0) > Date.now() - NEW_FOR_MS;
      return {
        id,
        ...rest,
        is_new,
        current,
        device,
        address,
        key,
        source,
        at,
        sessionId: sessionId ?? origin?.session_id,
      };
    });
    listed.push(...items.sort((a, b) => (b.at ?? 0) - (a.at ?? 0)));
  }
  const suggest = await suggester({ db, settings }, userId, currentId);
  return listed.map((item) => {
    const withheld = { key: undefined, source: undefined, sessionId: undefined, at: undefined };
    return { ...item, ...withheld, ...suggest(item, listed), created_seconds_ago: item.at && secondsSince(item.at) };
  });
}

export function withPlaces(context: RequestContext, items: AccessItem[]): AccessItem[] {
  return items.map((item) => ({ ...item, ...(item.address !== undefined && locatedAt(context, item.address)) }));
}
