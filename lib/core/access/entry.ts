// The rule of `policy.ts`, for callers that have yet to read the account's groups.

import type { SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { findGroups, groupsOf } from './groups';
import { entryRefusal, type EntryRefusal, type Origin } from './policy';
import { farFromOf } from './proximity';
import { traceRefusal } from './refusals';

type Entrant = Pick<SessionRow, 'user_id' | 'via' | 'asked_from' | 'far_from'>;

/** An open app costs no query. */
export async function findEntryRefusal(
  { db, settings }: Stores,
  app: App | undefined,
  userId: string,
  origin?: Origin,
): Promise<EntryRefusal | undefined> {
  return entryRefusal(settings, app, app?.allow ? await findGroups(db, settings.config, userId) : [], origin);
}

export function refusalOfSession(
  stores: Stores,
  app: App | undefined,
  session: Entrant,
): Promise<EntryRefusal | undefined> {
  return findEntryRefusal(stores, app, session.user_id, { askedFrom: session.asked_from, farFrom: farFromOf(session) });
}

/** For a browser on its way into an app. A refusal leaves a trace. */
export async function checkEntry(
  context: RequestContext,
  app: App | undefined,
  session: Entrant,
): Promise<EntryRefusal | undefined> {
  const reason = await refusalOfSession(context.services, app, session);
  if (reason) await traceRefusal(context, { reason, app, userId: session.user_id });
  return reason;
}

/** For each use of a token or a gate cookie, whose query has read `MEMBERSHIPS`. An app that is no longer declared admits nobody. */
export function stillAdmits(
  settings: Settings,
  app: App | undefined,
  { memberships }: { memberships: string | null },
): boolean {
  return app !== undefined && !entryRefusal(settings, app, app.allow ? groupsOf(settings.config, memberships) : []);
}
