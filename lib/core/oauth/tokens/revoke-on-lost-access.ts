// The rule refuses a token as soon as its account may no longer use the app. What is done here makes that final, and
// tells the app.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { ENTRY_COLUMNS, type Holder, refusalOfHolder } from '@/lib/core/access/entry';
import { entryRefusal } from '@/lib/core/access/policy';
import { recordEvent } from '@/lib/core/events/record';
import { withdrawLinksOfFormerAdmins } from '@/lib/core/groups/admins';
import { findGroups, join } from '@/lib/core/groups/groups';
import { isSourceId, lapseCutoff, termsOfSources } from '@/lib/core/identity-sources/identity-sources';
import { requiresProximity } from '@/lib/core/networks/networks';
import { queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { lockUser } from '@/lib/core/session/locks';
import { PAGE_ROWS } from '@/lib/platform/db/pagination';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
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
  const apps = settings.config.apps.filter(
    (app) => app.backchannel_logout_uri && (app.allow || app.networks || requiresProximity(settings, app)),
  );
  for (const app of apps) {
    const { client_id } = app;
    for (let after: string | undefined = ''; after !== undefined && !signal?.aborted;) {
      const page: (Holder & { session_id: string; user_id: string })[] = await db
        .selectFrom('app_logins')
        .innerJoin('users', 'users.id', 'app_logins.user_id')
        .leftJoin('sessions', 'sessions.id', 'app_logins.session_id')
        .select(['session_id', 'app_logins.user_id', ...ENTRY_COLUMNS])
        .where('app_logins.client_id', '=', client_id)
        .where('session_id', '>', after)
        .orderBy('session_id')
        .limit(PAGE_ROWS)
        .execute();
      for (const login of page) {
        const { session_id, user_id } = login;
        const refusal = refusalOfHolder(settings, app, login);
        if (refusal === 'not_allowed') {
          await withTransaction({ db, settings }, (stores) => revokeOnLostAccess(stores, user_id));
        } else if (refusal) await queueLogoutsWhere(db, (where) => where.and({ session_id, client_id }));
      }
      after = page.at(-1)?.session_id;
      // SQLite answers at once, so requests would get no turn.
      await nextTurn();
    }
  }
}

/** Nobody acts when a provider's groups lapse, so a job does. */
export async function revokeOnLapsedGroups(given: Stores, signal?: AbortSignal): Promise<void> {
  const { config } = given.settings;
  for (const [name, { groups }] of termsOfSources(config)) {
    const hasLapsed = sql<boolean>`name = ${name} and vouched_at > 0 and vouched_at <= ${lapseCutoff(config, name)}`;
    const next = given.db.selectFrom('memberships').select('user_id').where(hasLapsed).limit(1);
    while (groups.length > 0 && !signal?.aborted) {
      const { user_id } = (await next.executeTakeFirst()) ?? {};
      if (user_id === undefined) break;
      await withTransaction(given, async (stores) => {
        await lockUser(stores.db, user_id);
        const marking = stores.db
          .updateTable('memberships')
          .set({ vouched_at: 0 })
          .where('user_id', '=', user_id)
          .where(hasLapsed);
        if ((await marking.executeTakeFirstOrThrow()).numUpdatedRows === 0n) return;
        await revokeOnLostAccess(stores, user_id);
        await recordEvent(stores, 'user_updated', { userId: user_id, fields: ['groups'] });
      });
      await nextTurn();
    }
  }
}
