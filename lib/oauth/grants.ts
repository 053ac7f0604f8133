import type { Grant, Provider } from 'oidc-provider';
import type { Services } from '@/lib/base/services';
import { randomToken } from '@/lib/base/tokens';
import type { Via } from '@/lib/base/wire';
import { closeSession } from '@/lib/session/end';
import { findLiveSession, type Session } from '@/lib/session/sessions';
import { findApp } from '@/lib/settings/apps';
import { deleteGrant, sessionIdOfGrant } from './records';

export const SCOPES = ['openid', 'profile', 'offline_access'];
export const DEFAULT_SCOPE = 'openid profile';

const AMR: Record<Via, string> = { password: 'pwd', provider: 'fed', qr: 'qr', reverse: 'reverse' };

/** What an ID token says about how its session began. */
export function loginOf(session: Session): { accountId: string; authTime: number; amr: string[]; sid: string } {
  return {
    accountId: session.user_id,
    authTime: Math.floor((session.auth_time ?? session.created_at) / 1000),
    amr: [AMR[session.via]],
    sid: session.id,
  };
}

/** Apps are declared by the operator, so they get every scope with no consent page. */
export async function grantApp(
  { db, settings }: Services,
  provider: Provider,
  { accountId, sid }: { accountId: string; sid: string },
  clientId: string,
): Promise<Grant> {
  const grant = new provider.Grant({ accountId, clientId });
  grant.jti = `${sid}.${randomToken()}`;
  grant.addOIDCScope(SCOPES.join(' '));
  await grant.save();
  if (findApp(settings, clientId)?.backchannel_logout_uri) {
    await db
      .insertInto('app_logins')
      .values({ session_id: sid, client_id: clientId, user_id: accountId, notify_at: null, attempts: 0 })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  return grant;
}

/** A session that was opened for an app has no other use, so it ends when that app's tokens are revoked. */
export async function revokeGrant({ db }: Services, grantId: string, clientId: string | undefined): Promise<void> {
  await deleteGrant(db, grantId);
  const session = await findLiveSession(db, 'id', sessionIdOfGrant(grantId));
  if (session && session.client_id === clientId) await closeSession(db, session.id, 'signed_out');
}
