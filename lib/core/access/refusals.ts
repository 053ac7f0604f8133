// Why someone could not get into an app, in the audit log, for the operator who will be asked.

import { VISITOR } from '@/lib/core/audit/account-events';
import { audit, type Target } from '@/lib/core/audit/audit';
import { newestFirst, searchAudit } from '@/lib/core/audit/search';
import { groupsOf, MEMBERSHIPS } from '@/lib/core/groups/groups';
import { providerName } from '@/lib/core/identity-sources/issuer-names';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import type { AuditRow, Database } from '@/lib/platform/db/tables';
import type { Charge } from '@/lib/platform/ephemeral-store/rate-limits';
import type { RequestContext } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import type { App, Provider } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { REFUSAL_ACTIONS, type RefusalDetail } from '@/lib/shared/refusals';
import { revisionOf, revisionOfGates } from './revision';

const MAX_TEXT_LENGTH = 300;
const LISTED = 5;

type Context = Pick<RequestContext, 'services' | 'address'>;

export interface RefusedEntry {
  /** An error code, or what the app got wrong. */
  reason: string;
  app?: App;
  /** The one that a sign-in went through. */
  provider?: Provider;
  /** Absent before anyone has signed in. */
  userId?: string;
  /** What the app sent, or what was wrong with it. */
  given?: string;
}

/** As the id of an entry's target, so that the index of targets finds an app's entries. No account's id has a colon. */
export const targetIdOf = (clientId: string): string => `app:${clientId.slice(0, MAX_TEXT_LENGTH)}`;

export const providerTargetIdOf = (id: string): string => `provider:${id}`;

/** The target of a proxy's fault. */
export const PROXIES = { id: 'gate:', name: 'forward auth' };

function revisionMet(settings: Settings, { reason, app }: RefusedEntry): string | undefined {
  return reason === 'proxy' ? revisionOfGates(settings) : app && revisionOf(settings, app);
}

function targetOf({ reason, app, provider }: RefusedEntry): Target | undefined {
  if (reason === 'proxy') return PROXIES;
  if (provider) return { id: providerTargetIdOf(provider.id), name: providerName(provider) };
  return app && { id: targetIdOf(app.client_id), name: app.name };
}

export async function auditRefusal(
  { services: { db, settings }, address }: Context,
  refusal: RefusedEntry,
  action: (typeof REFUSAL_ACTIONS)[number],
  more?: object,
): Promise<void> {
  const { reason, app, userId, given } = refusal;
  const users = db.selectFrom('users').select(['username', 'nick', MEMBERSHIPS]);
  const user = userId === undefined ? undefined : await users.where('id', '=', userId).executeTakeFirst();
  const byGroups = reason === 'not_allowed' && {
    groups: groupsOf(settings.config, user?.memberships ?? null),
    allow: app?.allow,
  };
  const detail: RefusalDetail = {
    reason,
    app: app?.client_id,
    given: given?.slice(0, MAX_TEXT_LENGTH),
    revision: revisionMet(settings, refusal),
    ...byGroups,
    ...more,
  };
  await audit(
    db,
    { id: userId, name: user?.username ?? user?.nick ?? VISITOR, address },
    action,
    targetOf(refusal),
    detail,
  );
}

/** Bounded, since anyone can be refused as often as they like. It never fails the request that it is about. */
export async function traceRefusal(context: Context, refusal: RefusedEntry): Promise<void> {
  const { ephemeral, limits, log, settings } = context.services;
  const { reason, userId, given } = refusal;
  const target = targetOf(refusal)?.id ?? '';
  const network = rateLimitKeyOf(context.address);
  const key = hashToken(JSON.stringify([userId ?? network, target, reason, given, revisionMet(settings, refusal)]));
  const charges: Charge[] =
    userId === undefined
      ? [
          ['refusalEntriesByAddress', network],
          ['refusalEntriesByApp', hashToken(target)],
        ]
      : [['refusalEntriesByAccount', userId]];
  try {
    if (await ephemeral.read(`refusal:${key}`)) return;
    if (!(await limits.allows(...charges)) || !(await ephemeral.create(`refusal:${key}`, { version: 1 }, MINUTE_MS))) {
      return;
    }
    await auditRefusal(context, refusal, 'access.refused');
  } catch (err) {
    log.warn({ err }, 'A refusal could not be written to the audit log');
  }
}

/** The latest of an account, an app or a provider, by its id as a target. */
export async function latestRefusals(db: Database, id: string, since = 0): Promise<AuditRow[]> {
  const found: AuditRow[] = [];
  for (const action of REFUSAL_ACTIONS) {
    found.push(...(await searchAudit(db, { action, accountIds: [id], from: since + 1 }, LISTED)));
  }
  return found.sort(newestFirst).slice(0, LISTED);
}
