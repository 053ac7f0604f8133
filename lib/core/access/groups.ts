import { sql } from 'kysely';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import type { Config } from '@/lib/platform/settings/config-schema';
import { groupsOfSource, isSourceId } from './identity-sources';

/** A column for any query that has `users` in it, so that groups cost no second query. `groupsOf` reads it. */
export const MEMBERSHIPS = sql<
  string | null
>`(select string_agg(name, ',') from memberships where memberships.user_id = users.id)`.as('memberships');

/** An account's own groups and those of its providers, in order. */
export function groupsOf(config: Config, memberships: string | null): string[] {
  if (memberships === null) return [];
  const names = memberships.split(',').flatMap((name) => (isSourceId(name) ? groupsOfSource(config, name) : name));
  return [...new Set(names)].sort();
}

const find = prepared((db, { id }: { id: string }) => db.selectFrom('users').select(MEMBERSHIPS).where('id', '=', id));

export async function findGroups(db: Database, config: Config, id: string): Promise<string[]> {
  return groupsOf(config, (await find(db, { id })).rows[0]?.memberships ?? null);
}

/** Adds groups or identity sources. Whoever takes any away must also call `revokeOnLostAccess`. */
export async function join(db: Database, user_id: string, names: string[]): Promise<void> {
  if (names.length === 0) return;
  await db
    .insertInto('memberships')
    .values(names.map((name) => ({ user_id, name })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
