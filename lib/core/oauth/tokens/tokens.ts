import { sql } from 'kysely';
import type { AdapterPayload } from 'oidc-provider';
import { refusalOfHolder } from '@/lib/core/access/entry';
import { idleCutoff, liveSessions, type Session } from '@/lib/core/session/sessions';
import { batched } from '@/lib/platform/db/batched';
import { isAmong } from '@/lib/platform/db/dialect';
import { prepared } from '@/lib/platform/db/prepared';
import { bearerToken, type Call } from '@/lib/platform/http/context';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { ACCOUNT_COLUMNS, type AccountRow } from './claims';
import { boundToOtherKey, missingProof, readProof, spendProof } from './dpop';
import { isOfCurrentApp } from './grant-ids';
import { isTakenBy, rowId } from './records';

export interface Token {
  payload: AdapterPayload;
  /** The payload as it is stored. */
  stored: string;
  session: Pick<Session, 'id' | 'last_used_at' | 'address' | 'expires_at'>;
  account: AccountRow[];
}

const find = prepared((db, { ids, now, cutoff }: { ids: string; now: number; cutoff: number }) =>
  liveSessions(db, cutoff)
    .innerJoin('oauth_records as token', 'token.session_id', 'sessions.id')
    .leftJoin('identities', 'identities.user_id', 'users.id')
    .select([
      'token.payload',
      'sessions.id as session_id',
      'last_used_at',
      'sessions.expires_at',
      'address',
      'asked_from',
      'far_from',
      ...ACCOUNT_COLUMNS,
    ])
    .select('token.id as asked_id')
    .where(isAmong(db, 'token.id', ids))
    .where('token.expires_at', '>', now)
    .where('token.consumed_at', 'is', null)
    // A token that was issued just as its grant was revoked has outlived it.
    .where((where) =>
      where.exists(
        where
          .selectFrom('oauth_records as parent')
          .select('parent.id')
          .whereRef('parent.grant_id', '=', 'token.grant_id')
          .where('parent.id', 'like', sql.lit('Grant:%'))
          .where('parent.expires_at', '>', now),
      ),
    ),
);

const rowsOf = batched((db, ids) => find(db, { ids, now: Date.now(), cutoff: idleCutoff() }));

/** A token that is good now, with its session and account, in one query. One that is bound is good only with the key that `jkt` names. */
export async function findToken(
  { db, settings }: Services,
  kind: 'AccessToken' | 'RefreshToken',
  token: string,
  jkt?: string,
): Promise<Token | undefined> {
  const rows = await rowsOf(db, rowId(kind, token));
  if (!rows[0]) return undefined;
  const { session_id: id, last_used_at, address, expires_at, payload: stored } = rows[0];
  const payload = JSON.parse(stored) as AdapterPayload;
  const app = findApp(settings, payload.clientId);
  const isGood =
    (payload.jkt === undefined || payload.jkt === jkt) &&
    isTakenBy(app, payload) &&
    (payload.exp ?? 0) * 1000 > Date.now() &&
    isOfCurrentApp(settings, payload.grantId, payload.clientId) &&
    !refusalOfHolder(settings, app, rows[0]);
  return isGood ? { payload, stored, session: { id, last_used_at, address, expires_at }, account: rows } : undefined;
}

/** The access token of a request, and the key that it has proved. Throws for a DPoP token whose proof does not hold. */
export async function presentedToken(call: Call): Promise<{ token: string; jkt?: string } | undefined> {
  const token = /^DPoP +(\S+)$/i.exec(call.headers.get('authorization') ?? '')?.[1];
  if (token === undefined) {
    const bearer = bearerToken(call.headers);
    return bearer === undefined ? undefined : { token: bearer };
  }
  const proof = await readProof(call, token);
  if (!proof) throw missingProof(true);
  if ((await findToken(call.services, 'AccessToken', token, proof.jkt))?.payload.jkt === undefined) {
    throw boundToOtherKey();
  }
  await spendProof(call, proof, true);
  return { token, jkt: proof.jkt };
}
