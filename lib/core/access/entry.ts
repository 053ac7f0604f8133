// The rule of `policy.ts`, for callers that have yet to read the account's groups.

import { findGroups, groupsOf, MEMBERSHIPS } from '@/lib/core/groups/groups';
import { findLapse } from '@/lib/core/groups/lapsed-groups';
import { farFromOf } from '@/lib/core/networks/networks';
import type { SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { can } from '@/lib/shared/permissions';
import { entryProblem, entryRefusal, type EntryRefusal, type Origin } from './policy';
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

/** With what a browser can do about it. */
export type Denial = { reason: EntryRefusal } & (
  { next: 'sign_in' | 'other_account' } | { next: 'renew'; providerId: string }
);

export async function denialOf(
  context: RequestContext,
  app: App | undefined,
  session: Entrant,
): Promise<Denial | undefined> {
  const reason = await refusalOfSession(context.services, app, session);
  if (reason !== 'not_allowed') return reason && { reason, next: 'sign_in' };
  const lapse = await findLapse(context, session.user_id, app?.allow);
  if (lapse?.providerId !== undefined) return { reason, next: 'renew', providerId: lapse.providerId };
  // The phone that approves a new login renews them.
  return { reason, next: lapse && !can(session.via, 'approve') ? 'sign_in' : 'other_account' };
}

/** For a browser on its way into an app. A refusal leaves a trace, unless a renewal may yet mend it. */
export async function checkEntry(
  context: RequestContext,
  app: App | undefined,
  session: Entrant,
): Promise<Denial | undefined> {
  const denial = await denialOf(context, app, session);
  if (denial && denial.next !== 'renew') {
    await traceRefusal(context, { reason: denial.reason, app, userId: session.user_id });
  }
  return denial;
}

/** For a program, which can be sent nowhere. */
export async function requireEntry(context: RequestContext, app: App, session: Entrant): Promise<void> {
  const reason = await refusalOfSession(context.services, app, session);
  if (!reason) return;
  await traceRefusal(context, { reason, app, userId: session.user_id });
  throw entryProblem(reason, app);
}

/** What the query of a token or a gate cookie reads for `refusalOfHolder`. */
export const ENTRY_COLUMNS = ['asked_from', 'far_from', MEMBERSHIPS] as const;

/** `far_from` is null where an outer join found no session. */
export type Holder = Record<'asked_from' | 'far_from' | 'memberships', string | null>;

/** For each use of a token or a gate cookie. */
export function refusalOfHolder(settings: Settings, app: App | undefined, holder: Holder): EntryRefusal | undefined {
  if (!app) return 'not_allowed';
  const groups = app.allow ? groupsOf(settings.config, holder.memberships) : [];
  const farFrom = farFromOf({ far_from: holder.far_from ?? '[]' });
  return entryRefusal(settings, app, groups, { askedFrom: holder.asked_from, farFrom });
}
