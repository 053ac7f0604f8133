import type { CompiledQuery, ExpressionBuilder, ExpressionWrapper, SqlBool } from 'kysely';
import { DAY_MS } from '@/lib/platform/base/time';
import type { Database, SessionRow, Tables, UserRow } from '@/lib/platform/db/tables';
import type { Generations } from './generations';

export const IDLE_LIMIT_MS = 30 * DAY_MS;

export interface Session extends SessionRow {
  user: Pick<UserRow, 'id' | 'nick' | 'avatar' | 'remedies'>;
}

const idleCutoff = (): number => Date.now() - IDLE_LIMIT_MS;

export function isLive(where: ExpressionBuilder<Tables, 'sessions'>): ExpressionWrapper<Tables, 'sessions', SqlBool> {
  return where.and([where('ended_at', 'is', null), where('last_used_at', '>', idleCutoff())]);
}

type Key = 'id' | 'code_id';
type Lookup = CompiledQuery<SessionRow & Pick<UserRow, 'nick' | 'avatar' | 'remedies'>>;

// Nearly every request runs this query, and building it costs more than running it. So it is built once.
const lookups = new WeakMap<Database, Record<Key, Lookup>>();

function lookupOf(db: Database, by: Key): Lookup {
  const compile = (key: Key): Lookup =>
    db
      .selectFrom('sessions')
      .where(isLive)
      .innerJoin('users', 'users.id', 'sessions.user_id')
      .selectAll('sessions')
      .select(['users.nick', 'users.avatar', 'users.remedies'])
      .where('users.disabled_at', 'is', null)
      .where(`sessions.${key}`, '=', '')
      .compile();
  const compiled = lookups.get(db) ?? { id: compile('id'), code_id: compile('code_id') };
  lookups.set(db, compiled);
  return compiled[by];
}

export async function findLiveSession(db: Database, by: Key, value: string): Promise<Session | undefined> {
  const lookup: Lookup = { ...lookupOf(db, by), parameters: [idleCutoff(), value] };
  const [row] = (await db.executeQuery(lookup)).rows;
  if (!row) return undefined;
  const { nick, avatar, remedies, ...session } = row;
  return { ...session, user: { id: session.user_id, nick, avatar, remedies } };
}

export async function markUsed(db: Database, id: string, address?: string): Promise<void> {
  await db.updateTable('sessions').set({ last_used_at: Date.now(), address }).where('id', '=', id).execute();
}

/** When the user last proved who they are, as far as this session knows. */
export function authTimeOf({ auth_time, created_at }: SessionRow): number {
  return auth_time ?? created_at;
}

export function generationsOf({ generation, graces, lowest_generation }: SessionRow): Generations {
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
