import type { ExpressionBuilder, ExpressionWrapper, SqlBool } from 'kysely';
import { DAY_MS } from '@/lib/base/time';
import type { Database, SessionRow, Tables, UserRow } from '@/lib/db/tables';
import type { Generations } from './generations';

export const IDLE_LIMIT_MS = 30 * DAY_MS;

export interface Session extends SessionRow {
  user: Pick<UserRow, 'id' | 'nick' | 'avatar'>;
}

export function isLive(where: ExpressionBuilder<Tables, 'sessions'>): ExpressionWrapper<Tables, 'sessions', SqlBool> {
  return where.and([where('ended_at', 'is', null), where('last_used_at', '>', Date.now() - IDLE_LIMIT_MS)]);
}

export async function findLiveSession(db: Database, by: 'id' | 'code_id', value: string): Promise<Session | undefined> {
  const row = await db
    .selectFrom('sessions')
    .where(isLive)
    .innerJoin('users', 'users.id', 'sessions.user_id')
    .selectAll('sessions')
    .select(['users.nick', 'users.avatar'])
    .where('users.disabled_at', 'is', null)
    .where(`sessions.${by}`, '=', value)
    .executeTakeFirst();
  if (!row) return undefined;
  const { nick, avatar, ...session } = row;
  return { ...session, user: { id: session.user_id, nick, avatar } };
}

export async function markUsed(db: Database, id: string, address?: string): Promise<void> {
  await db.updateTable('sessions').set({ last_used_at: Date.now(), address }).where('id', '=', id).execute();
}

export function generationsOf({ generation, graces }: SessionRow): Generations {
  return { generation, graces: JSON.parse(graces) as Generations['graces'] };
}

/** Does nothing when another request has changed the generations first: it made the same change. */
export async function saveGenerations(
  db: Database,
  before: SessionRow,
  after: Generations,
  renewedAt = before.renewed_at,
): Promise<void> {
  await db
    .updateTable('sessions')
    .set({ generation: after.generation, graces: JSON.stringify(after.graces), renewed_at: renewedAt })
    .where('id', '=', before.id)
    .where('generation', '=', before.generation)
    .where('graces', '=', before.graces)
    .execute();
}
