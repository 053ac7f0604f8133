// oidc-provider's codes, tokens and grants, in our database.

import type { AdapterPayload } from 'oidc-provider';
import { ENTRY_COLUMNS, refusalOfHolder } from '@/lib/core/access/entry';
import { IDLE_LIMIT_MS, idleCutoff, isActive, isLive } from '@/lib/core/session/sessions';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import { deleteExpired } from '@/lib/platform/db/delete-in-batches';
import { skipLocked } from '@/lib/platform/db/dialect';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database, OauthRecordRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import { didExchangeFail } from './failed-exchanges';
import { isOfCurrentApp, sessionIdOfGrant } from './grant-ids';
import { idleSecondsOf } from './lifetimes';
import { firstTokenOf } from './rotation';

// Outlasts an authorization code. From then on, a grant lives as long as its newest refresh token.
const UNUSED_GRANT_MS = 2 * MINUTE_MS;

/** A token's id is its value, so only a hash is stored. A refresh token keeps its row as it rotates. */
export const rowId = (kind: string, id: string): string =>
  `${kind}:${hashToken(kind === 'RefreshToken' ? firstTokenOf(id) : id)}`;

/** Whether the app, as it is set up now, still takes that token. */
export function isTakenBy(app: App | undefined, { kind, iat = 0, jkt }: AdapterPayload): boolean {
  if (kind === 'RefreshToken' && (iat + idleSecondsOf(app)) * 1000 <= Date.now()) return false;
  return !(app?.dpop === 'required' && kind === 'AccessToken' && jkt === undefined);
}

const upsert = prepared((db, row: OauthRecordRow) =>
  db
    .insertInto('oauth_records')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ payload: row.payload, expires_at: row.expires_at })),
);

const extend = prepared((db, { id, expires_at }: Pick<OauthRecordRow, 'id' | 'expires_at'>) =>
  db.updateTable('oauth_records').set({ expires_at }).where('id', '=', id),
);

const hold = prepared((db, { id, until }: { id: string; until: number }) =>
  db.updateTable('sessions').set({ held_until: until }).where('id', '=', id).where('held_until', '<', until),
);

/** A grant lives as long as the refresh token. */
async function keepGrant(db: Database, grantId: string, expires_at: number): Promise<void> {
  await extend(db, { id: rowId('Grant', grantId), expires_at });
}

/** Its own use keeps a session for 30 days, so only a longer life is written down. */
export async function holdSession(db: Database, id: string, idleSeconds: number): Promise<void> {
  if (idleSeconds * 1000 > IDLE_LIMIT_MS) await hold(db, { id, until: Date.now() + idleSeconds * 1000 });
}

const replace = prepared(
  (db, { id, before, payload, expires_at }: { id: string; before: string; payload: string; expires_at: number }) =>
    db.updateTable('oauth_records').set({ payload, expires_at }).where('id', '=', id).where('payload', '=', before),
);

/** False when another request has changed the refresh token first. `before` is its stored payload. */
export async function renewRecord(
  db: Database,
  token: string,
  before: string,
  fields: AdapterPayload,
  lifetimeSeconds: number,
): Promise<boolean> {
  const iat = Math.floor(Date.now() / 1000);
  const payload = JSON.stringify(Object.assign({}, fields, { iat, exp: iat + lifetimeSeconds }));
  // As with a repeat in the same second.
  if (payload === before) return true;
  const expires_at = Date.now() + lifetimeSeconds * 1000;
  if (!(await replace(db, { id: rowId('RefreshToken', token), before, payload, expires_at })).numAffectedRows) {
    return false;
  }
  await keepGrant(db, fields.grantId ?? '', expires_at);
  return true;
}

export async function saveRecord(
  db: Database,
  kind: string,
  id: string,
  payload: AdapterPayload,
  lifetimeSeconds: number,
): Promise<void> {
  const grantId = kind === 'Grant' ? id : kind === 'Interaction' ? undefined : payload.grantId;
  const expires_at = Date.now() + (kind === 'Grant' ? UNUSED_GRANT_MS : lifetimeSeconds * 1000);
  const row = {
    id: rowId(kind, id),
    payload: JSON.stringify(Object.assign({}, payload, { jti: undefined })),
    grant_id: grantId ?? null,
    session_id: grantId === undefined ? null : sessionIdOfGrant(grantId),
    consumed_at: null,
    expires_at,
  };
  await upsert(db, row);
  if (kind === 'RefreshToken' && grantId) await keepGrant(db, grantId, expires_at);
}

/** Stores a record as oidc-provider would, without loading it. */
export function createRecord(
  db: Database,
  kind: string,
  id: string,
  fields: AdapterPayload,
  lifetimeSeconds: number,
): Promise<void> {
  const iat = Math.floor(Date.now() / 1000);
  return saveRecord(
    db,
    kind,
    id,
    Object.assign({}, fields, { kind, iat, exp: iat + lifetimeSeconds }),
    lifetimeSeconds,
  );
}

/** The grants of a session that have tokens, the last one to be refreshed first. */
export async function grantsInUse(db: Database, sessionId: string): Promise<{ id: string; clientId?: string }[]> {
  const rows = await db
    .selectFrom('oauth_records')
    .select(['grant_id', 'payload'])
    .where('session_id', '=', sessionId)
    .where('id', 'like', 'Grant:%')
    .where('expires_at', '>', Date.now() + UNUSED_GRANT_MS)
    .orderBy('expires_at', 'desc')
    .execute();
  return rows.map((row) => ({
    id: row.grant_id ?? '',
    clientId: (JSON.parse(row.payload) as AdapterPayload).clientId,
  }));
}

/** The grants of an account's active sessions. */
export async function grantsOfAccount(
  db: Database,
  userId: string,
): Promise<{ id: string; sessionId: string; clientId: string; createdAt: number; hasTokens: boolean }[]> {
  const rows = await db
    .selectFrom('sessions')
    .innerJoin('oauth_records', 'oauth_records.session_id', 'sessions.id')
    .select(['grant_id', 'payload', 'sessions.id', 'oauth_records.expires_at'])
    .where('user_id', '=', userId)
    .where(isActive())
    .where('oauth_records.id', 'like', 'Grant:%')
    .execute();
  return rows.map(({ grant_id, payload, id: sessionId, expires_at }) => {
    const { clientId = '', iat = 0 } = JSON.parse(payload) as AdapterPayload;
    const hasTokens = expires_at > Date.now() + UNUSED_GRANT_MS;
    return { id: grant_id ?? '', sessionId, clientId, createdAt: iat * 1000, hasTokens };
  });
}

const find = prepared((db, { id, now, cutoff }: { id: string; now: number; cutoff: number }) =>
  db
    .selectFrom('oauth_records')
    .leftJoin('sessions', 'sessions.id', 'oauth_records.session_id')
    .leftJoin('users', 'users.id', 'sessions.user_id')
    .select(['payload', 'consumed_at', 'grant_id', ...ENTRY_COLUMNS])
    .where('oauth_records.id', '=', id)
    .where('oauth_records.expires_at', '>', now)
    .where((where) => where('session_id', 'is', null).or(isLive(cutoff))),
);

/** Names one use of a one-time record. */
export const useOf = (kind: string, id: string, at: number): string => `${rowId(kind, id)}:${at}`;

/** A record that hangs on a session is found only while that session lives, and its account may use the app. */
export async function findRecord(
  { db, settings, ephemeral }: Services,
  kind: string,
  id: string,
): Promise<AdapterPayload | undefined> {
  const [row] = (await find(db, { id: rowId(kind, id), now: Date.now(), cutoff: idleCutoff() })).rows;
  if (!row) return undefined;
  const payload = JSON.parse(row.payload) as AdapterPayload;
  const { grant_id, consumed_at } = row;
  const { clientId } = payload;
  const app = findApp(settings, clientId);
  if (grant_id !== null && (!isOfCurrentApp(settings, grant_id, clientId) || refusalOfHolder(settings, app, row))) {
    return undefined;
  }
  if (!isTakenBy(app, payload)) return undefined;
  if (consumed_at === null) return { ...payload, jti: id };
  if (!(await didExchangeFail(ephemeral, useOf(kind, id, consumed_at)))) {
    return { ...payload, jti: id, consumed: consumed_at };
  }
  // What that use issued reached nobody, so it is undone. Of retries that race, `consumeRecord` still lets one through.
  await db
    .updateTable('oauth_records')
    .set({ consumed_at: null })
    .where((where) => where.and({ id: rowId(kind, id), consumed_at }))
    .execute();
  return { ...payload, jti: id };
}

const consume = prepared((db, { id, now }: { id: string; now: number }) =>
  db.updateTable('oauth_records').set({ consumed_at: now }).where('id', '=', id).where('consumed_at', 'is', null),
);

/** False when another request spent it first. */
export async function consumeRecord(db: Database, kind: string, id: string, now: number): Promise<boolean> {
  return Boolean((await consume(db, { id: rowId(kind, id), now })).numAffectedRows);
}

export async function grantIdOf(db: Database, kind: string, id: string): Promise<string | undefined> {
  const row = await db
    .selectFrom('oauth_records')
    .select('grant_id')
    .where('id', '=', rowId(kind, id))
    .executeTakeFirst();
  return row?.grant_id ?? undefined;
}

export async function deleteRecord(db: Database, kind: string, id: string): Promise<void> {
  await db.deleteFrom('oauth_records').where('id', '=', rowId(kind, id)).execute();
}

/** A refresh locks its token and then the grant, so waiting for that token would deadlock. Without its grant it is void anyway. */
export async function deleteGrant(db: Database, grantId: string): Promise<void> {
  await deleteRecord(db, 'Grant', grantId);
  const tokens = db.selectFrom('oauth_records').select('id').where('grant_id', '=', grantId);
  await db.deleteFrom('oauth_records').where('id', 'in', skipLocked(db, tokens)).execute();
}

export function deleteExpiredRecords(db: Database, signal?: AbortSignal): Promise<void> {
  return deleteExpired(db, { table: 'oauth_records', column: 'expires_at', before: Date.now() }, signal);
}
