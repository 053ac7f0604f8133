import { type Expression, sql, type SqlBool } from 'kysely';
import { DAY_MS } from '@/lib/platform/base/time';
import { type Prepared, prepared } from '@/lib/platform/db/prepared';
import type { Database, SessionRow, UserRow } from '@/lib/platform/db/tables';
import type { Generations } from './generations';

export const IDLE_LIMIT_MS = 30 * DAY_MS;

// Each column costs time on every request.
const COLUMNS = [
  'user_id',
  'via',
  'client_id',
  'has_cookie',
  'device',
  'address',
  'generation',
  'graces',
  'lowest_generation',
  'auth_time',
  'renewed_at',
  'last_used_at',
  'expires_at',
] as const;

type Found = Pick<SessionRow, 'id' | 'created_at' | (typeof COLUMNS)[number]>;

export interface Session extends Found {
  user: Pick<UserRow, 'id' | 'nick' | 'avatar' | 'remedies'>;
}

export const idleCutoff = (): number => Date.now() - IDLE_LIMIT_MS;

/** The condition for a live session, whose `cutoff` a prepared query gives anew each time. */
export function isLive(cutoff = idleCutoff()): Expression<SqlBool> {
  // The cutoff lies one idle limit before now, so the second test is whether a short session has yet to expire.
  return sql`(sessions.ended_at is null and sessions.last_used_at > ${cutoff}
    and (sessions.expires_at is null or sessions.expires_at - ${sql.lit(IDLE_LIMIT_MS)} > ${cutoff}))`;
}

const lookUpBy = (
  key: 'id' | 'code_id',
): Prepared<{ value: string; cutoff: number }, Found & Omit<Session['user'], 'id'>> =>
  prepared((db, { value, cutoff }) =>
    db
      .selectFrom('sessions')
      .innerJoin('users', 'users.id', 'sessions.user_id')
      .select(['sessions.id', 'sessions.created_at', ...COLUMNS])
      .select(['users.nick', 'users.avatar', 'users.remedies'])
      .where(`sessions.${key}`, '=', value)
      .where(isLive(cutoff))
      .where('users.disabled_at', 'is', null)
      .limit(sql.lit(1)),
  );
const LOOKUPS = { id: lookUpBy('id'), code_id: lookUpBy('code_id') };

/** Always read from the database, so that a revocation holds at once on every node. */
export async function findLiveSession(
  db: Database,
  by: keyof typeof LOOKUPS,
  value: string,
): Promise<Session | undefined> {
  const found = LOOKUPS[by](db, { value, cutoff: idleCutoff() });
  const [row] = (found instanceof Promise ? await found : found).rows;
  return (
    row && Object.assign(row, { user: { id: row.user_id, nick: row.nick, avatar: row.avatar, remedies: row.remedies } })
  );
}

/** When the user last proved who they are, as far as this session knows. */
export function authTimeOf({ auth_time, created_at }: Session): number {
  return auth_time ?? created_at;
}

export function generationsOf({ generation, graces, lowest_generation }: Session): Generations {
  return { generation, graces: JSON.parse(graces) as Generations['graces'], lowest: lowest_generation ?? 0 };
}

/** Undefined when another request has changed the generations first. */
export async function saveGenerations(
  db: Database,
  before: Session,
  { generation, graces, lowest }: Generations,
  renewedAt: number,
): Promise<Session | undefined> {
  const changes = { generation, graces: JSON.stringify(graces), lowest_generation: lowest, renewed_at: renewedAt };
  const { numUpdatedRows } = await db
    .updateTable('sessions')
    .set(changes)
    .where('id', '=', before.id)
    .where('generation', '=', before.generation)
    .where('graces', '=', before.graces)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0 ? { ...before, ...changes } : undefined;
}
