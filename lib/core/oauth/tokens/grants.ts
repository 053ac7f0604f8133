import { closeSession } from '@/lib/core/session/end';
import { lockSession } from '@/lib/core/session/locks';
import { authTimeOf, findActiveSession, type Session } from '@/lib/core/session/sessions';
import type { Database, EndReason } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { findApp } from '@/lib/platform/settings/apps';
import type { Via } from '@/lib/shared/api-types';
import { newGrantId, sessionIdOfGrant } from './grant-ids';
import { createRecord, deleteGrant, grantsInUse } from './records';

export const SCOPES = ['openid', 'profile', 'email', 'groups', 'offline_access'];
export const DEFAULT_SCOPE = 'openid profile';

// A grant's row ends with its tokens or its session, long before this.
export const GRANT_SECONDS = 20 * 365 * 24 * 3600;
// Silent renewal makes a new login each time, and nothing tells us that the one before is abandoned.
const MAX_GRANTS_PER_APP_AND_SESSION = 50;

const AMR: Record<Via, string> = {
  password: 'pwd',
  provider: 'fed',
  passkey: 'passkey',
  paired: 'paired',
  qr: 'qr',
  reverse: 'reverse',
};

/** The scopes that mean something here, each once. */
export function knownScopes(scope: string): string {
  return [...new Set(scope.split(' '))].filter((name) => SCOPES.includes(name)).join(' ');
}

/** What an ID token says about how its session began. */
export function loginOf(session: Session): { accountId: string; authTime: number; amr: string[]; sid: string } {
  return {
    accountId: session.user_id,
    authTime: Math.floor(authTimeOf(session) / 1000),
    amr: [AMR[session.via]],
    sid: session.id,
  };
}

/**
 * Apps are declared by the operator, so they get every scope with no consent page. Returns the grant's id, or undefined if the
 * session has been revoked since it was read.
 */
export function grantApp(given: Stores, session: Session, clientId: string): Promise<string | undefined> {
  const { id: session_id, user_id } = session;
  return withTransaction(given, async ({ db, settings }) => {
    if (!(await lockSession(db, session))) return undefined;
    const id = newGrantId(settings, session_id, clientId);
    const grant = { accountId: user_id, clientId, openid: { scope: SCOPES.join(' ') } };
    await createRecord(db, 'Grant', id, grant, GRANT_SECONDS);
    if (findApp(settings, clientId)?.backchannel_logout_uri) {
      await db
        .insertInto('app_logins')
        .values({ session_id, client_id: clientId, user_id })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    return id;
  });
}

export async function dropSurplusGrants(
  db: Database,
  { jti, clientId }: { jti: string; clientId?: string },
): Promise<void> {
  const others = (await grantsInUse(db, sessionIdOfGrant(jti))).filter(
    (grant) => grant.clientId === clientId && grant.id !== jti,
  );
  for (const { id } of others.slice(MAX_GRANTS_PER_APP_AND_SESSION - 1)) await deleteGrant(db, id);
}

/**
 * All or nothing, since a retry would find no token and so leave the rest. A session that only this app's tokens hold has
 * no other use, so it ends with them.
 */
export function revokeGrant(
  given: Stores,
  grantId: string,
  clientId: string | undefined,
  reason: EndReason = 'signed_out',
): Promise<void> {
  return withTransaction(given, async (stores) => {
    const { db } = stores;
    const session = await findActiveSession(db, 'id', sessionIdOfGrant(grantId));
    if (session?.has_cookie === 0 && session.client_id === clientId) {
      await closeSession(stores, session.id, reason);
    }
    await deleteGrant(db, grantId);
  });
}
