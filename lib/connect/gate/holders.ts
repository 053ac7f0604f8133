import DataLoader from 'dataloader';
import { groupsOf, MEMBERSHIPS } from '@/lib/core/access/groups';
import { idleCutoff, isLive } from '@/lib/core/session/sessions';
import { isAmong } from '@/lib/platform/db/dialect';
import { prepared } from '@/lib/platform/db/prepared';
import type { SessionRow, UserRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { Pass, Standing } from './protocol';

/** The session that a pass names, with its account. */
export type Holder = Standing &
  Pick<SessionRow, 'user_id' | 'last_used_at' | 'address'> &
  Pick<UserRow, 'username' | 'nick' | 'email'>;

const BATCH_SIZE = 64;

// The ids are one JSON list, so that one statement serves any number of them.
const lookUp = prepared((db, { ids, cutoff }: { ids: string; cutoff: number }) =>
  db
    .selectFrom('sessions')
    .innerJoin('users', 'users.id', 'sessions.user_id')
    .select(['sessions.id', 'user_id', 'lowest_generation', 'last_used_at', 'address'])
    .select(['users.username', 'users.nick', 'users.email', MEMBERSHIPS])
    .where(isAmong(db, 'sessions.id', ids))
    .where(isLive(cutoff))
    .where('users.disabled_at', 'is', null),
);

async function findHolders({ db, settings }: Services, ids: readonly string[]): Promise<(Holder | undefined)[]> {
  const { rows } = await lookUp(db, { ids: JSON.stringify(ids), cutoff: idleCutoff() });
  const holders = new Map<string, Holder>();
  for (const row of rows)
    holders.set(row.id, Object.assign(row, { groups: groupsOf(settings.config, row.memberships) }));
  return ids.map((id) => holders.get(id));
}

const loaders = new WeakMap<Services, DataLoader<string, Holder | undefined>>();

/**
 * Checks that arrive together share one query. It starts after the last of them and nothing is kept, so a revocation or a
 * change of groups holds at once on every node.
 */
export function findHolder(services: Services, { sessionId }: Pass): Promise<Holder | undefined> {
  let loader = loaders.get(services);
  if (!loader) {
    const options = { cache: false, maxBatchSize: BATCH_SIZE, batchScheduleFn: setImmediate };
    loaders.set(services, (loader = new DataLoader((ids) => findHolders(services, ids), options)));
  }
  return loader.load(sessionId);
}

export const nameOf = ({ username, user_id }: Holder): string => username ?? user_id;

/** The percent sign too, so that decoding always gives the text back. */
function asHeader(text: string): string {
  return text.replace(/[^ -$&-~]+/g, (run) => encodeURIComponent(run.toWellFormed()));
}

/** Always all five: for one that is missing, some proxies pass on the visitor's own, or a placeholder. */
export function identityHeaders(holder: Holder): Record<string, string> {
  return {
    'remote-id': holder.user_id,
    'remote-user': asHeader(nameOf(holder)),
    'remote-name': asHeader(holder.nick),
    'remote-email': asHeader(holder.email ?? ''),
    'remote-groups': asHeader(holder.groups.join(',')),
  };
}
