import { type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import { isInFuture } from '@/lib/platform/base/clock';
import { DAY_MS, MINUTE_MS } from '@/lib/platform/base/time';
import { batched } from '@/lib/platform/db/batched';
import { isAmong } from '@/lib/platform/db/dialect';
import { prepared, type Prepared } from '@/lib/platform/db/prepared';
import type { Database, SessionRow, Tables, UserRow } from '@/lib/platform/db/tables';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Generations } from './cookie-rotation';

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
  'void_generation',
  'auth_time',
  'checked_at',
  'settles_at',
  'renewed_at',
  'last_used_at',
  'expires_at',
  'asked_from',
  'far_from',
] as const;

type Found = Pick<SessionRow, 'id' | 'created_at' | (typeof COLUMNS)[number]>;

export interface Session extends Found {
  user: Pick<UserRow, 'id' | 'nick' | 'avatar' | 'revocations'>;
}

export const idleCutoff = (): number => Date.now() - IDLE_LIMIT_MS;

/** The condition for an active session, whose `cutoff` a prepared query gives anew each time. */
export function isActive(cutoff = idleCutoff()): Expression<SqlBool> {
  // The cutoff lies one idle limit before now, so this tests whether a time has yet to come.
  const isAhead = (column: string): Expression<SqlBool> =>
    sql`${sql.ref(column)} - ${sql.lit(IDLE_LIMIT_MS)} > ${cutoff}`;
  return sql`(sessions.ended_at is null and (sessions.last_used_at > ${cutoff} or ${isAhead('sessions.held_until')})
    and (sessions.expires_at is null or ${isAhead('sessions.expires_at')}))`;
}

/** Its cookies have then ended, whatever an app's tokens do. */
export const hasIdled = ({ last_used_at }: Pick<SessionRow, 'last_used_at'>): boolean => last_used_at <= idleCutoff();

/** Active, and of an enabled account: for a query that joins `sessions` and `users`. */
export function isLive(cutoff: number): Expression<SqlBool> {
  return sql`(${isActive(cutoff)} and users.disabled_at is null)`;
}

/** Where every lookup of a cookie or a token starts. */
export const liveSessions = (db: Database, cutoff: number): SelectQueryBuilder<Tables, 'sessions' | 'users', object> =>
  db.selectFrom('sessions').innerJoin('users', 'users.id', 'sessions.user_id').where(isLive(cutoff));

type Row = Found & Omit<Session['user'], 'id'>;

const activeSessions = (db: Database, cutoff: number): SelectQueryBuilder<Tables, 'sessions' | 'users', Row> =>
  liveSessions(db, cutoff)
    .select(['sessions.id', 'sessions.created_at', ...COLUMNS])
    .select(['users.nick', 'users.avatar', 'users.revocations']);

const lookUpBy = (key: 'id' | 'code_id'): Prepared<{ value: string; cutoff: number }, Row> =>
  prepared((db, { value, cutoff }) =>
    activeSessions(db, cutoff).where(`sessions.${key}`, '=', value).limit(sql.lit(1)),
  );
const LOOKUPS = { id: lookUpBy('id'), code_id: lookUpBy('code_id') };

const lookUpMany = prepared((db, { ids, cutoff }: { ids: string; cutoff: number }) =>
  activeSessions(db, cutoff)
    .select('sessions.id as asked_id')
    .where(isAmong(db, 'sessions.id', ids)),
);
const rowsOf = batched((db, ids) => lookUpMany(db, { ids, cutoff: idleCutoff() }));

// A copy, because requests that share a query share its rows.
const sessionOf = ([row]: Row[]): Session | undefined =>
  row && { user: { id: row.user_id, nick: row.nick, avatar: row.avatar, revocations: row.revocations }, ...row };

/** Always read from the database, so that a revocation holds at once on every node. */
export async function findActiveSession(
  db: Database,
  by: keyof typeof LOOKUPS,
  value: string,
): Promise<Session | undefined> {
  return sessionOf((await LOOKUPS[by](db, { value, cutoff: idleCutoff() })).rows);
}

/** The same for a request's own session. Requests that arrive together share one query. */
export async function findActiveSessionBatched(db: Database, id: string): Promise<Session | undefined> {
  return sessionOf(await rowsOf(db, id));
}

/** The stored `auth_time` of a session from before the clock was set back, whose age nobody knows. */
export const MISDATED = 1;
// oidc-provider takes a time of 0 seconds for none.
const LONG_AGO = 1000;

/** When the user last authenticated, as far as this session knows. */
export function authTimeOf({ auth_time, created_at }: Session): number {
  const time = auth_time ?? created_at;
  return isInFuture(time) ? LONG_AGO : Math.max(time, LONG_AGO);
}

export function generationsOf({ generation, graces, lowest_generation, void_generation }: Session): Generations {
  return {
    generation,
    graces: JSON.parse(graces) as Generations['graces'],
    lowest: lowest_generation,
    voidBelow: void_generation,
  };
}

/** Undefined when another request has changed the generations first. */
export async function saveGenerations(
  db: Database,
  before: Session,
  { generation, graces, lowest, voidBelow }: Generations,
  renewedAt: number,
): Promise<Session | undefined> {
  const changes = {
    generation,
    graces: JSON.stringify(graces),
    lowest_generation: lowest,
    void_generation: voidBelow,
    renewed_at: renewedAt,
  };
  const { numUpdatedRows } = await db
    .updateTable('sessions')
    .set(changes)
    .where('id', '=', before.id)
    .where('generation', '=', before.generation)
    .where('graces', '=', before.graces)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0 ? { ...before, ...changes } : undefined;
}

/** When a request renews its cookie. */
export type Renewal = 'never' | 'due' | 'nearly-due';

export function renewalDueAt(session: Session, settings: Settings): number {
  return session.renewed_at + settings.REFRESH_SECONDS * 1000;
}

export function isDue(session: Session, settings: Settings, renewal: Renewal): boolean {
  // Timers drift, and a page that becomes visible will not ask again for 10 minutes.
  const earlyMs = renewal === 'nearly-due' ? Math.min((settings.REFRESH_SECONDS * 1000) / 10, 10 * MINUTE_MS) : 0;
  return renewal !== 'never' && Date.now() >= renewalDueAt(session, settings) - earlyMs;
}
