// The rule refuses a token as soon as its account may no longer use the app. What is done here makes that final, and
// tells the app.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { withdrawLinksOfFormerAdmins } from '@/lib/core/access/admins';
import { stillAdmits } from '@/lib/core/access/entry';
import { findGroups, join, MEMBERSHIPS } from '@/lib/core/access/groups';
import { isSourceId } from '@/lib/core/access/identity-sources';
import { entryRefusal } from '@/lib/core/access/policy';
import { queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { PAGE_ROWS } from '@/lib/platform/db/pagination';
import type { Stores } from '@/lib/platform/services/transaction';
import { ADMIN_GROUP } from '@/lib/shared/roles';
import { revokeGrant } from './grants';
import { grantsOfAccount } from './records';

/** Call it in the transaction that takes a group or an identity source away. */
export async function revokeOnLostAccess({ db, settings }: Stores, userId: string): Promise<void> {
  const groups = await findGroups(db, settings.config, userId);
  if (!groups.includes(ADMIN_GROUP)) await db.deleteFrom('links').where('issued_by', '=', userId).execute();
  const forbidden = settings.config.apps
    .filter((app) => entryRefusal(settings, app, groups))
    .map((app) => app.client_id);
  if (forbidden.length === 0) return;
  for (const { id, clientId } of await grantsOfAccount(db, userId)) {
    if (forbidden.includes(clientId)) await revokeGrant({ db, settings }, id, clientId);
  }
  await queueLogoutsWhere(db, (where) => where('user_id', '=', userId).and('client_id', 'in', forbidden));
}

/** Replaces the account's own groups. Those of its providers stay. Call it in a transaction. */
export async function setGroups({ db, settings }: Stores, user_id: string, groups: string[]): Promise<void> {
  const held = await db.selectFrom('memberships').select('name').where('user_id', '=', user_id).execute();
  for (const { name } of held.filter(({ name }) => !isSourceId(name) && !groups.includes(name))) {
    await db
      .deleteFrom('memberships')
      .where((where) => where.and({ user_id, name }))
      .execute();
  }
  await join(db, user_id, groups);
  await revokeOnLostAccess({ db, settings }, user_id);
}

/** After the file or the console has changed the rules. Apps that take back-channel logouts should hear of it. */
export async function revokeOnChangedRules({ db, settings }: Stores, signal?: AbortSignal): Promise<void> {
  await withdrawLinksOfFormerAdmins(db, settings.config);
  const apps = settings.config.apps.filter((app) => app.allow && app.backchannel_logout_uri);
  for (const app of apps) {
    for (let after: string | undefined = ''; after !== undefined && !signal?.aborted;) {
      const page: { session_id: string; user_id: string; memberships: string | null }[] = await db
        .selectFrom('app_logins')
        .innerJoin('users', 'users.id', 'app_logins.user_id')
        .select(['session_id', 'user_id', MEMBERSHIPS])
        .where('client_id', '=', app.client_id)
        .where('session_id', '>', after)
        .orderBy('session_id')
        .limit(PAGE_ROWS)
        .execute();
      for (const { user_id } of page.filter((login) => !stillAdmits(settings, app, login))) {
        await db.transaction().execute((transaction) => revokeOnLostAccess({ db: transaction, settings }, user_id));
      }
      after = page.at(-1)?.session_id;
      // SQLite answers at once, so requests would get no turn.
      await nextTurn();
    }
  }
}
