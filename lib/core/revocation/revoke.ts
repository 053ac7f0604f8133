import { lockUser } from '@/lib/core/session/locks';
import type { ActivityRow, Database } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { groupBy } from '@/lib/shared/lists';
import { type Account, type Item, itemId, type Kind } from './item';
import { type KindName, KINDS } from './kinds';
import { type Action, REVOKES, type Rule } from './table';

export interface Revocation extends Pick<Account, 'current' | 'reason' | 'keep'> {
  action: Action;
  /** The session to undo or sign out. */
  sessionId?: string;
}

/** How many were revoked. */
export type Revoked = Partial<Record<KindName, number>>;

/** The activity entries that added a sign-in method or an email, by the id of what they added. */
export async function originsOf(db: Database, userId: string): Promise<Map<string | null, ActivityRow>> {
  const entries = db.selectFrom('activity').selectAll().where('user_id', '=', userId).where('item', 'is not', null);
  return new Map((await entries.orderBy('at').execute()).map((entry) => [entry.item, entry]));
}

/**
 * An undo reaches every session that came of the named one, also by a passkey that it added. Signing a device out reaches only its
 * reverse logins, so that a lost phone does not sign out every screen that it ever approved.
 */
export async function sessionsReached(
  db: Database,
  userId: string,
  { action, sessionId }: Revocation,
): Promise<Set<string>> {
  if (sessionId === undefined) return new Set();
  // Ended ones too, since what came from them may live on.
  const rows = await db
    .selectFrom('sessions')
    .select(['id', 'parent_id', 'via'])
    .where('user_id', '=', userId)
    .execute();
  const children = groupBy(rows, ({ parent_id }) => parent_id);
  const reached = new Set([sessionId]);
  for (const parent of reached) {
    for (const { id, via } of children.get(parent) ?? []) if (action === 'undo' || via === 'reverse') reached.add(id);
  }
  return reached;
}

/** The one way in which access is taken away. All or nothing. */
export function revoke(given: Stores, userId: string, revocation: Revocation): Promise<Revoked> {
  const { action, current, reason } = revocation;
  const keep = new Set([...(revocation.keep ?? []), current && itemId('session', current.id)]);
  return withTransaction(given, async (stores) => {
    const { db } = stores;
    await lockUser(db, userId);
    const user = await db.selectFrom('users').selectAll().where('id', '=', userId).executeTakeFirst();
    if (!user) return {};
    const account = { ...stores, user, current, reason, keep: revocation.keep };
    const reached = await sessionsReached(db, userId, revocation);
    const origins = await originsOf(db, userId);
    const originOf = ({ id, sessionId }: Item): string => sessionId ?? origins.get(id)?.session_id ?? '';
    const goes: Record<Exclude<Rule, 'none'>, (item: Item) => boolean> = {
      derived: (item) => reached.has(originOf(item)),
      others: (item) => originOf(item) !== current?.id,
      unkept: ({ id }) => !keep.has(id),
      if_owner: () => current?.cutOff?.isOwner === true,
      all: () => true,
    };

    const revoked: Revoked = {};
    for (const [name, kind] of Object.entries<Kind>(KINDS) as [KindName, Kind][]) {
      const rule: Rule = REVOKES[action][name];
      const items = rule === 'none' ? [] : (await kind.list(account)).filter(goes[rule]);
      if (items.length === 0) continue;
      await kind.remove(account, items);
      revoked[name] = items.length;
    }
    // An intruder may have turned them off.
    if (action === 'secure' || action === 'recover') {
      await db.updateTable('users').set({ network_mails: 1 }).where('id', '=', userId).execute();
    }
    return revoked;
  });
}
