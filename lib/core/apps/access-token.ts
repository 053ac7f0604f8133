import { sql } from 'kysely';
import type { AdapterPayload } from 'oidc-provider';
import { requireAbility, requireSession } from '@/lib/core/session/authenticate';
import { SESSION_SCHEME } from '@/lib/core/session/credentials';
import { findLiveSession, idleCutoff, isLive, type Session } from '@/lib/core/session/sessions';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import { bearerToken, type Visit } from '@/lib/platform/http/call';
import { bearerScheme, type Credentials } from '@/lib/platform/http/route';
import { findApp } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import { type AccountRow, ACCOUNT_COLUMNS } from './claims';
import { rowId } from './records';

interface AccessToken {
  clientId?: string;
  scope?: string;
  sessionId: string;
  account: AccountRow[];
}

const find = prepared((db, { id, now, cutoff }: { id: string; now: number; cutoff: number }) =>
  db
    .selectFrom('oauth_records as token')
    .innerJoin('sessions', 'sessions.id', 'token.session_id')
    .innerJoin('users', 'users.id', 'sessions.user_id')
    .leftJoin('identities', 'identities.user_id', 'users.id')
    .select(['token.payload', 'sessions.id as session_id', ...ACCOUNT_COLUMNS])
    .where('token.id', '=', id)
    .where('token.expires_at', '>', now)
    .where(isLive(cutoff))
    .where('users.disabled_at', 'is', null)
    // A token that was issued just as its grant was revoked has outlived it.
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('oauth_records as parent')
          .select('parent.id')
          .whereRef('parent.grant_id', '=', 'token.grant_id')
          .where('parent.id', 'like', sql.lit('Grant:%'))
          .where('parent.expires_at', '>', now),
      ),
    ),
);

/** A token that is good now, with its account, in one query. */
export async function findAccessToken(db: Database, token: string): Promise<AccessToken | undefined> {
  const now = Date.now();
  const { rows } = await find(db, { id: rowId('AccessToken', token), now, cutoff: idleCutoff() });
  if (!rows[0]) return undefined;
  const { clientId, scope, exp = 0 } = JSON.parse(rows[0].payload) as AdapterPayload;
  return exp * 1000 > now ? { clientId, scope, sessionId: rows[0].session_id, account: rows } : undefined;
}

async function requireGiver(visit: Visit): Promise<Session> {
  const token = bearerToken(visit.headers);
  if (token === undefined) return requireSession(visit, 'hand_over');
  const { db } = visit.services;
  const found = await findAccessToken(db, token);
  const session = found && (await findLiveSession(db, 'id', found.sessionId));
  if (!session) throw new Problem('unauthenticated', 'The access token is unknown, expired or revoked.');
  // A reverse code opens a session that works for every app, so one app's token is not enough by itself.
  if (!findApp(visit.services.settings, found.clientId)?.reverse) {
    throw new Problem('forbidden', 'This app may not make reverse codes: set "reverse: true" for it in scanpass.yaml.');
  }
  requireAbility(session, 'hand_over');
  return session;
}

/** The session that may show a reverse code: by its cookie, or by the access token of an app that is allowed to. */
export const GIVER: Credentials<Session> = {
  schemes: { ...SESSION_SCHEME, accessToken: bearerScheme('The OAuth access token of an app with `reverse: true`') },
  admit: requireGiver,
};
