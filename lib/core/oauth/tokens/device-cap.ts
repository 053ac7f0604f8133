// An app's `max_devices`. It is applied when a code becomes tokens: every way in ends there, and a login that is abandoned
// sooner, such as a link to /oauth/authorize, signs nobody out.

import { displacedBy } from '@/lib/core/access/policy';
import { recordEvent } from '@/lib/core/events/record';
import { queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { namesOf } from '@/lib/core/session/devices';
import { lockUser } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import { isAmong } from '@/lib/platform/db/dialect';
import type { SessionRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Scan } from '@/lib/shared/api-types';
import { groupBy } from '@/lib/shared/lists';
import { isOfCurrentApp } from './grant-ids';
import { revokeGrant } from './grants';
import { grantsOfAccount } from './records';

/** The account's sessions that hold the app's tokens. */
async function holdersOf(
  { db, settings }: Stores,
  app: App,
  userId: string,
): Promise<(SessionRow & { grants: { id: string }[] })[]> {
  const held = (await grantsOfAccount(db, userId)).filter(
    ({ id, clientId, hasTokens }) => hasTokens && clientId === app.client_id && isOfCurrentApp(settings, id, clientId),
  );
  const grants = groupBy(held, ({ sessionId }) => sessionId);
  const sessions = await db
    .selectFrom('sessions')
    .selectAll()
    .where(isAmong(db, 'id', JSON.stringify([...grants.keys()])))
    .execute();
  return sessions.map((session) => ({ ...session, grants: grants.get(session.id) ?? [] }));
}

/** What a new session would sign out of the app. */
export async function findReplaced(stores: Stores, app: App | undefined, userId: string): Promise<Scan['replaces']> {
  if (!app?.max_devices) return undefined;
  const [first, ...others] = displacedBy(app, await holdersOf(stores, app, userId));
  return first && { ...namesOf(stores.settings, first), others: others.length || undefined };
}

/** Call it once the session's tokens are stored, and before they are sent. Logins take turns at the account's lock, on all nodes. */
export async function applyDeviceCap(
  given: Stores,
  app: App | undefined,
  { id, user_id: userId }: Session,
): Promise<void> {
  if (!app?.max_devices) return;
  const { client_id } = app;
  await withTransaction(given, async (stores) => {
    await lockUser(stores.db, userId);
    const holders = await holdersOf(stores, app, userId);
    const others = holders.filter((holder) => holder.id !== id);
    // A login that raced this one has displaced it already, and must not be displaced in return.
    if (others.length === holders.length) return;
    for (const holder of displacedBy(app, others)) {
      for (const grant of holder.grants) await revokeGrant(stores, grant.id, client_id, 'replaced');
      await queueLogoutsWhere(stores.db, (where) => where.and({ session_id: holder.id, client_id }));
      const { device, name } = namesOf(stores.settings, holder);
      await recordEvent(stores, 'device_replaced', { userId, device: name ?? device, address: holder.address });
    }
  });
}
