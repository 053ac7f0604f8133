// oidc-provider's codes, tokens and grants, in our database.

import type { AdapterPayload } from 'oidc-provider';
import { findLiveSession, IDLE_LIMIT_MS, type Session } from '@/lib/core/session/sessions';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';

// Outlasts an authorization code. From then on, a grant lives as long as its newest refresh token.
const UNUSED_GRANT_MS = 2 * MINUTE_MS;

/** A token's id is its value, so only a hash is stored. */
const rowId = (kind: string, id: string): string => `${kind}:${hashToken(id)}`;

/** A grant has no field for its session, so its id begins with the session's. */
export function sessionIdOfGrant(grantId: string): string {
  return grantId.slice(0, grantId.indexOf('.'));
}

export async function saveRecord(
  db: Database,
  kind: string,
  id: string,
  payload: AdapterPayload,
  lifetimeSeconds: number,
): Promise<void> {
  const grantId = kind === 'Grant' ? id : kind === 'Interaction' ? undefined : payload.grantId;
  const changes = {
    payload: JSON.stringify({ ...payload, jti: undefined }),
    expires_at: Date.now() + (kind === 'Grant' ? UNUSED_GRANT_MS : lifetimeSeconds * 1000),
  };
  const owners = { grant_id: grantId ?? null, session_id: grantId === undefined ? null : sessionIdOfGrant(grantId) };
  await db
    .insertInto('oauth_records')
    .values({ id: rowId(kind, id), ...owners, ...changes, consumed_at: null })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(changes))
    .execute();
  if (kind !== 'RefreshToken' || grantId === undefined) return;
  const { expires_at } = changes;
  await db.updateTable('oauth_records').set({ expires_at }).where('id', '=', rowId('Grant', grantId)).execute();
}

/** Stores a record as oidc-provider would, without loading it. */
export function createRecord(
  db: Database,
  kind: 'Grant' | 'AuthorizationCode',
  id: string,
  fields: AdapterPayload,
  lifetimeSeconds: number,
): Promise<void> {
  const iat = Math.floor(Date.now() / 1000);
  return saveRecord(db, kind, id, { ...fields, kind, iat, exp: iat + lifetimeSeconds }, lifetimeSeconds);
}

/** The grants of a session that have tokens, the last one to be refreshed first. */
export async function grantsInUse(db: Database, sessionId: string): Promise<{ id: string; clientId?: string }[]> {
  const rows = await db
    .selectFrom('oauth_records')
    .select(['grant_id', 'payload'])
    .where('session_id', '=', sessionId)
    .where('id', 'like', 'Grant:%')
    .where('expires_at', '>', Date.now() + UNUSED_GRANT_MS)
    // Format 1 kept grants for years, so their time says nothing of their use.
    .where('expires_at', '<', Date.now() + 2 * IDLE_LIMIT_MS)
    .orderBy('expires_at', 'desc')
    .execute();
  return rows.map((row) => ({
    id: row.grant_id ?? '',
    clientId: (JSON.parse(row.payload) as AdapterPayload).clientId,
  }));
}

/** A record that hangs on a session is found only while that session lives. */
export async function findRecord(
  db: Database,
  kind: string,
  id: string,
): Promise<{ payload: AdapterPayload; session?: Session } | undefined> {
  const row = await db
    .selectFrom('oauth_records')
    .selectAll()
    .where('id', '=', rowId(kind, id))
    .where('expires_at', '>', Date.now())
    .executeTakeFirst();
  if (!row) return undefined;
  const payload = { ...(JSON.parse(row.payload) as AdapterPayload), jti: id, consumed: row.consumed_at ?? undefined };
  if (row.session_id === null) return { payload };
  const session = await findLiveSession(db, 'id', row.session_id);
  return session && { payload, session };
}

/** False when another request spent it first. */
export async function consumeRecord(db: Database, kind: string, id: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('oauth_records')
    .set({ consumed_at: Date.now() })
    .where('id', '=', rowId(kind, id))
    .where('consumed_at', 'is', null)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

export async function deleteRecord(db: Database, kind: string, id: string): Promise<void> {
  await db.deleteFrom('oauth_records').where('id', '=', rowId(kind, id)).execute();
}

export async function deleteGrant(db: Database, grantId: string): Promise<void> {
  await db.deleteFrom('oauth_records').where('grant_id', '=', grantId).execute();
}

export async function sweepRecords(db: Database): Promise<void> {
  await db.deleteFrom('oauth_records').where('expires_at', '<', Date.now()).execute();
}
