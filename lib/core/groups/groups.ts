import { sql } from 'kysely';
import { recordEvent } from '@/lib/core/events/record';
import { groupsOfSource, isSourceId } from '@/lib/core/identity-sources/identity-sources';
import { isWanted } from '@/lib/core/webhooks/emit';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Config } from '@/lib/platform/settings/config-schema';

/** A column for any query that has `users` in it, so that groups cost no second query. `groupsOf` reads it. */
export const MEMBERSHIPS = sql<
  string | null
>`(select string_agg(name || ' ' || vouched_at, ',') from memberships where memberships.user_id = users.id)`.as(
  'memberships',
);

export function parseMemberships(memberships: string | null): { name: string; vouchedAt: number }[] {
  return (memberships?.split(',') ?? []).map((written) => {
    const [name = '', vouchedAt] = written.split(' ');
    return { name, vouchedAt: Number(vouchedAt) };
  });
}

/** An account's own groups, and those of its providers that have not lapsed, in order. */
export function groupsOf(config: Config, memberships: string | null): string[] {
  const names = parseMemberships(memberships).flatMap(({ name, vouchedAt }) =>
    isSourceId(name) ? groupsOfSource(config, name, vouchedAt) : name,
  );
  return [...new Set(names)].sort();
}

const find = prepared((db, { id }: { id: string }) => db.selectFrom('users').select(MEMBERSHIPS).where('id', '=', id));

export async function findMemberships(db: Database, id: string): Promise<string | null> {
  return (await find(db, { id })).rows[0]?.memberships ?? null;
}

export async function findGroups(db: Database, config: Config, id: string): Promise<string[]> {
  return groupsOf(config, await findMemberships(db, id));
}

/** Adds groups, or records that identity sources vouch for the account. Whoever takes any away must also call `revokeOnLostAccess`. */
export async function join(db: Database, user_id: string, names: string[]): Promise<void> {
  if (names.length === 0) return;
  const vouched_at = Date.now();
  await db
    .insertInto('memberships')
    .values([...new Set(names)].map((name) => ({ user_id, name, vouched_at })))
    .onConflict((conflict) => conflict.columns(['user_id', 'name']).doUpdateSet({ vouched_at }))
    .execute();
}

/** For work that may or may not change an account's groups: tells webhooks if it did. Call it in a transaction. */
export async function withGroupsWebhook(stores: Stores, userId: string, work: () => Promise<unknown>): Promise<void> {
  if (!isWanted(stores.settings, 'user.updated')) return void (await work());
  const groups = async (): Promise<string> => (await findGroups(stores.db, stores.settings.config, userId)).join();
  const before = await groups();
  await work();
  if ((await groups()) !== before) await recordEvent(stores, 'user_updated', { userId, fields: ['groups'] });
}
