import { ENTRY_COLUMNS, type Holder, refusalOfHolder } from '@/lib/core/access/entry';
import { groupsOf } from '@/lib/core/groups/groups';
import { USERNAME_FOR_APPS } from '@/lib/core/mail/addresses/emails';
import { hasIdled, idleCutoff, liveSessions } from '@/lib/core/session/sessions';
import { batched } from '@/lib/platform/db/batched';
import { isAmong } from '@/lib/platform/db/dialect';
import { prepared } from '@/lib/platform/db/prepared';
import type { SessionRow, UserRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { App, Config } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { type GateCookie, isCutOff, type Verdict } from './protocol';

/** The session that a gate cookie names, with its account. */
export type GateIdentity = Pick<SessionRow, 'user_id' | 'lowest_generation' | 'last_used_at' | 'address'> &
  Pick<UserRow, 'username' | 'nick' | 'email'> &
  Holder;

const lookUp = prepared((db, { ids, cutoff }: { ids: string; cutoff: number }) =>
  liveSessions(db, cutoff)
    .select(['sessions.id as asked_id', 'user_id', 'lowest_generation', 'last_used_at', 'address'])
    .select([USERNAME_FOR_APPS, 'users.nick', 'users.email', ...ENTRY_COLUMNS])
    .where(isAmong(db, 'sessions.id', ids)),
);

const rowsOf = batched((db, ids) => lookUp(db, { ids, cutoff: idleCutoff() }));

/** Always read from the database, so that a revocation or a change of groups holds at once on every node. */
export async function findIdentity({ db }: Services, { sessionId }: GateCookie): Promise<GateIdentity | undefined> {
  return (await rowsOf(db, sessionId))[0];
}

export function verdictOn(settings: Settings, app: App, gateCookie: GateCookie, identity: GateIdentity): Verdict {
  if (isCutOff(gateCookie, identity) || hasIdled(identity)) return 'signed_out';
  const refusal = refusalOfHolder(settings, app, identity);
  if (!refusal) return 'passed';
  // Another sign-in can mend where a session came from.
  return refusal === 'not_allowed' ? refusal : 'signed_out';
}

/** The percent sign too, so that decoding always gives the text back. */
function asHeader(text: string): string {
  return text.replace(/[^ -$&-~]+/g, (run) => encodeURIComponent(run.toWellFormed()));
}

/** Always all five: for one that is missing, some proxies pass on the visitor's own, or a placeholder. */
export function identityHeaders(config: Config, identity: GateIdentity): Record<string, string> {
  return {
    'remote-id': identity.user_id,
    'remote-user': asHeader(identity.username ?? identity.user_id),
    'remote-name': asHeader(identity.nick),
    'remote-email': asHeader(identity.email ?? ''),
    'remote-groups': asHeader(groupsOf(config, identity.memberships).join(',')),
  };
}
