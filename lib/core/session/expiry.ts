import { sql } from 'kysely';
import { DAY_MS } from '@/lib/platform/base/time';
import { deleteExpired } from '@/lib/platform/db/delete-in-batches';
import { isPostgres, skipLocked } from '@/lib/platform/db/dialect';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { KEEP_ACTIVITY_MS } from './activity';
import { queueLogoutsWhere } from './back-channel-logouts';
import { ENDED_COLUMNS, type EndedSession, sessionsEnded } from './end';
import { hasIdled, IDLE_LIMIT_MS, idleCutoff } from './sessions';

// Far longer than any code lives, so that a code cannot outlast the row that marks it as spent.
const KEEP_ENDED_MS = DAY_MS;
const EXPIRED_AT_ONCE = 200;

function queueLogoutsOf(transaction: Database, sessions: EndedSession[]): Promise<void> {
  const ids = sessions.map(({ id }) => id);
  return queueLogoutsWhere(transaction, (where) => where('session_id', 'in', ids));
}

/** Tells webhooks of the sessions, among rows that are being deleted, whose end nobody has yet written down. */
export async function emitSessionsEnded(stores: Stores, deleted: SessionRow[]): Promise<void> {
  const now = Date.now();
  const byReason = { expired: [] as SessionRow[], unused: [] as SessionRow[], account_deleted: [] as SessionRow[] };
  for (const session of deleted.filter(({ ended_at }) => ended_at === null)) {
    if (session.expires_at !== null && session.expires_at <= now) byReason.expired.push(session);
    else byReason[hasIdled(session) && session.held_until <= now ? 'unused' : 'account_deleted'].push(session);
  }
  for (const [reason, sessions] of Object.entries(byReason)) {
    await sessionsEnded(stores, sessions, reason as keyof typeof byReason);
  }
}

/** A browser that has lain unused lives on only for the apps whose tokens do. The others are told now. */
async function releaseIdleSessions(db: Database): Promise<void> {
  const grant = sql`select 1 from oauth_records where id like 'Grant:%' and expires_at > ${Date.now()}`;
  const clientId = sql.raw(`${isPostgres(db) ? 'payload::json' : 'payload'} ->> 'clientId'`);
  const isHeld = sql<boolean>`last_used_at <= ${idleCutoff()} and held_until > 0`;
  await queueLogoutsWhere(
    db,
    () => sql`session_id in (select id from sessions where ${isHeld})
    and not exists (${grant} and session_id = app_logins.session_id and ${clientId} = app_logins.client_id)`,
  );
  await db
    .updateTable('sessions')
    .set({ held_until: 0 })
    .where(sql<boolean>`${isHeld} and not exists (${grant} and session_id = sessions.id)`)
    .execute();
}

export async function deleteExpiredSessions({ db, settings }: Stores, signal?: AbortSignal): Promise<void> {
  const now = Date.now();
  // A session that ends by lying unused has told nobody yet.
  const onDeleted = async (transaction: Database, sessions: SessionRow[]): Promise<void> => {
    await queueLogoutsOf(transaction, sessions);
    await emitSessionsEnded({ db: transaction, settings }, sessions);
  };
  await releaseIdleSessions(db);
  await deleteExpired(db, { table: 'sessions', column: 'ended_at', before: now - KEEP_ENDED_MS, onDeleted }, signal);
  await deleteExpired(
    db,
    { table: 'sessions', column: 'last_used_at', before: now - IDLE_LIMIT_MS, alsoPast: 'held_until', onDeleted },
    signal,
  );
  await deleteExpired(db, { table: 'activity', column: 'at', before: now - KEEP_ACTIVITY_MS }, signal);
}

/** A short session is dead from the moment that it expires. This tells its apps, and webhooks. */
export async function closeExpiredSessions(given: Stores): Promise<void> {
  const due = given.db
    .selectFrom('sessions')
    .select('id')
    .where('expires_at', '<=', Date.now())
    .where('ended_at', 'is', null)
    .limit(EXPIRED_AT_ONCE);
  const closeSome = async (stores: Stores): Promise<boolean> => {
    const ended = await stores.db
      .updateTable('sessions')
      .set({ ended_at: Date.now(), end_reason: 'expired' })
      // Or two nodes would both end it, and tell of it twice.
      .where('id', 'in', skipLocked(given.db, due))
      .returning(ENDED_COLUMNS)
      .execute();
    if (ended.length === 0) return false;
    await queueLogoutsOf(stores.db, ended);
    await sessionsEnded(stores, ended, 'expired');
    return true;
  };
  for (let goesOn = true; goesOn && (await due.executeTakeFirst());) goesOn = await withTransaction(given, closeSome);
}
