// Which boxes start ticked when an account is secured. Age alone would revoke the passkey just used, and keep a lost phone's.

import { sql, type SqlBool } from 'kysely';
import { isActive } from '@/lib/core/session/sessions';
import { DAY_MS } from '@/lib/platform/base/time';
import { onSameNetwork } from '@/lib/platform/http/ip-address';
import type { Stores } from '@/lib/platform/services/transaction';
import type { AccessItem } from '@/lib/shared/api-types';
import { type Item, itemId } from './item';

export const NEW_FOR_MS = 7 * DAY_MS;

export interface Reviewed extends Pick<Item, 'id' | 'key' | 'source'>, Pick<AccessItem, 'kind' | 'is_new' | 'address'> {
  /** The session that it came from, and when. */
  sessionId?: string | null;
  at?: number;
}

type Suggest = (item: Reviewed, all: Reviewed[]) => Pick<AccessItem, 'suggested' | 'follows' | 'in_use'>;

/** `currentId` is the session that asks, if one of the account's own does. */
export async function suggester({ db, settings }: Stores, userId: string, currentId?: string): Promise<Suggest> {
  const rows = await db
    .selectFrom('sessions')
    .select(['id', 'via', 'credential', 'end_reason', sql<SqlBool>`${isActive()}`.as('is_active')])
    .where('user_id', '=', userId)
    .execute();
  const entries = await db
    .selectFrom('activity')
    .select(['id', 'via', 'address', 'at', 'parent_id', 'replaced_id'])
    .where((where) => where.and({ user_id: userId, kind: 'signed_in' }))
    .execute();
  const sessions = new Map(rows.map((row) => [row.id, row]));
  const signIns = new Map(entries.map((entry) => [entry.id, entry]));
  const current = sessions.get(currentId ?? '');
  const revoked = rows.filter(({ end_reason }) =>
    ['revoked', 'cookie_reused', 'token_reused'].includes(end_reason ?? ''),
  );
  const others = rows.filter(({ id, is_active }) => is_active && id !== currentId);

  // The page asks for a new sign-in, so the asking device has had other sessions before this one.
  const own = new Set<string>();
  for (let id = currentId; id && !own.has(id); id = signIns.get(id)?.replaced_id ?? undefined) own.add(id);
  const pairings = entries.filter(({ id, via }) => via === 'paired' && own.has(id));
  // A copied cookie is the same session, but used from elsewhere.
  const isAtHome = ({ sessionId, address = '' }: Reviewed): boolean =>
    entries.some(
      ({ id, at, address: known }) =>
        (id === sessionId || own.has(id) || at < Date.now() - NEW_FOR_MS) &&
        onSameNetwork(known, address, settings.PUBLIC_URL),
    );

  return (item, all) => {
    const { key, kind, is_new, source, at = Infinity } = item;
    const from = sessions.get(item.sessionId ?? '');
    if (kind === 'session') return { suggested: !is_new, follows: [] };
    const device = from && others.includes(from) ? [from] : [];
    const itemsOf = (some: typeof rows): string[] => [...new Set(some)].map((row) => itemId('session', row.id));
    if (kind === 'app') return { suggested: !is_new, follows: itemsOf(device) };

    const hasUsedIt = ({ via, credential }: (typeof rows)[number]): boolean =>
      kind === 'password' ? via === 'password' : credential !== null && credential === key;
    if (current && kind !== 'password' && (hasUsedIt(current) || (kind === 'passkey' && from === current))) {
      return { suggested: true, follows: [], in_use: true };
    }
    const providers = all.filter(
      (one) => kind === 'email' && one.kind === 'provider' && source && one.source === source,
    );
    if (providers.length > 0) return { suggested: true, follows: providers.map((one) => one.id) };

    const users = others.filter(hasUsedIt);
    const isPlausible = !is_new || isAtHome(item);
    // The owner still held the device that paired this one. Its passkey stays with it, though.
    const predatesPairing =
      kind !== 'passkey' && pairings.some((one) => one.parent_id === item.sessionId && one.at > at);
    if (own.has(item.sessionId ?? '') || predatesPairing) return { suggested: isPlausible, follows: itemsOf(users) };
    const wasRevoked = revoked.some((row) => row === from || (kind === 'passkey' && hasUsedIt(row)));
    return {
      suggested: !wasRevoked && (device.length > 0 ? isPlausible : !is_new),
      follows: itemsOf([...device, ...users]),
    };
  };
}
