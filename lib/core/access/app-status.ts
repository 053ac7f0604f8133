// Whether users get into an app, derived at each call from its settings, its groups, and what happened under them.

import { lastDeletionOf } from '@/lib/core/audit/search';
import { EVERYONE } from '@/lib/platform/settings/group-names';
import type { AuditRow } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import type { AppStatus } from '@/lib/shared/admin-api-types';
import type { RefusalDetail } from '@/lib/shared/refusals';
import { findEntryRefusal } from './entry';
import { lastLoginOf } from './last-login';
import { latestRefusals, PROXIES, targetIdOf } from './refusals';
import { revisionOf, revisionOfGates } from './revision';

interface Status {
  state: AppStatus['state'];
  cause?: AuditRow;
  lastLoginAt?: number;
  refusals: AuditRow[];
}

const detailOf = ({ detail }: AuditRow): Partial<RefusalDetail> => JSON.parse(detail ?? '{}') as RefusalDetail;

/** Whether the same attempt may be refused again. */
async function stillStands(stores: Stores, app: App, refusal: AuditRow): Promise<boolean> {
  const { reason, revision } = detailOf(refusal);
  if (reason === 'already_scanned' || revision !== revisionOf(stores.settings, app)) return false;
  return reason !== 'not_allowed' || (await findEntryRefusal(stores, app, refusal.actor_id ?? '')) !== undefined;
}

async function admitsAnyone({ db, settings: { config } }: Stores, { allow }: App): Promise<boolean> {
  // A provider's next user needs no account yet.
  const open = [EVERYONE, ...[...config.providers, ...config.issuers].flatMap(({ groups }) => groups)];
  if (!allow || allow.some((group) => open.includes(group))) return true;
  const member = await db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'memberships.user_id')
    .select('user_id')
    .where('name', 'in', allow)
    .where('disabled_at', 'is', null)
    .limit(1)
    .executeTakeFirst();
  return member !== undefined;
}

export async function appStatusOf(stores: Stores, app: App): Promise<Status> {
  const { db, settings } = stores;
  const login = await lastLoginOf(stores, app);
  const refusals = await latestRefusals(db, targetIdOf(app.client_id), await lastDeletionOf(db, 'app', app.client_id));
  const history = { lastLoginAt: login?.at, refusals };
  for (const cause of refusals.filter(({ at }) => at > (login?.at ?? 0))) {
    if (await stillStands(stores, app, cause)) return { state: 'refused', cause, ...history };
  }
  if (!(await admitsAnyone(stores, app))) return { state: 'closed', ...history };

  const [cause] = app.gate.length > 0 ? await latestRefusals(db, PROXIES.id, login?.at) : [];
  if (cause && detailOf(cause).revision === revisionOfGates(settings)) return { state: 'in_doubt', cause, ...history };
  if (!login) return { state: 'waiting', ...history };
  return { state: login.isCurrent ? 'working' : 'changed', ...history };
}
