// What a proven identity does for each intent.

import { accountOf, createFederatedUser, findOwner, traceRefusedIdentity } from '@/lib/core/accounts/identities';
import { applyProviderClaims } from '@/lib/core/accounts/provider-claims';
import type { Identity } from '@/lib/core/accounts/provider-profile';
import { withGroupsWebhook } from '@/lib/core/groups/groups';
import { acceptInvitation } from '@/lib/core/links/invitations';
import { findSession, recordReauthentication } from '@/lib/core/session/authentication/authenticate';
import type { Database } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { withTransaction } from '@/lib/platform/services/transaction';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { linkProvider } from './account-linking';
import { maySignUpBy } from './available';
import type { Failure, FlowRequest, Intent } from './intents';

/** The ephemeral store keeps it for a repeated callback, so it holds no token. */
export interface Outcome {
  failure?: Failure;
  /** The session to open. */
  login?: { userId: string; authTime?: number; revocations: number; credential?: string | null };
  invitationIsDead?: boolean;
}

async function signIn(call: Call, provider: Provider, identity: Identity): Promise<Outcome> {
  const { services } = call;
  const user = await accountOf(services, identity, maySignUpBy(provider, services.settings));
  if (!user) {
    await traceRefusedIdentity(call, identity, provider);
    return { failure: 'closed' };
  }
  await applyProviderClaims(call, provider, user, identity);
  return {
    login: { userId: user.id, authTime: identity.authTime, revocations: user.revocations, credential: user.link_id },
  };
}

/** Makes the account or adds to its groups, and spends nothing on a disabled one. False when the invitation is dead. */
async function redeemInvitation(
  { services: given, address }: Call,
  identity: Identity,
  token: string,
): Promise<boolean> {
  const { db } = given;
  const accept = (transaction: Database, userId: string): Promise<void> =>
    acceptInvitation({ ...given, db: transaction }, token, { userId, address });
  try {
    if (!(await findOwner(db, identity)) && (await createFederatedUser(given, identity, accept))) return true;
    const user = await findOwner(db, identity);
    if (user?.disabled_at === null) {
      await withTransaction(given, (stores) => withGroupsWebhook(stores, user.id, () => accept(stores.db, user.id)));
    }
    return true;
  } catch (error) {
    if (error instanceof Problem && error.code === 'expired') return false;
    throw error;
  }
}

async function vouchForSession(
  call: Call,
  provider: Provider,
  identity: Identity,
  { kind, sessionId }: Extract<Intent, { sessionId: string }>,
): Promise<Outcome> {
  const { db } = call.services;
  const [session, user] = [await findSession(call), await findOwner(db, identity)];
  if (session?.id !== sessionId || user?.id !== session.user_id) return { failure: 'failed' };
  if (kind === 'check') await recordReauthentication(call.services, session);
  await applyProviderClaims(call, provider, user, identity);
  return {};
}

export async function completeIntent(
  call: Call,
  provider: Provider,
  { intent }: FlowRequest,
  proven: Identity,
): Promise<Outcome> {
  const identity = provider.email ? proven : { ...proven, email: undefined };
  switch (intent.kind) {
    case 'sign-in':
      return signIn(call, provider, identity);
    case 'invitation': {
      const invitationIsDead = !(await redeemInvitation(call, identity, intent.token));
      return { ...(await signIn(call, provider, identity)), invitationIsDead };
    }
    case 'link':
      return { failure: await linkProvider(call, provider, identity, intent.sessionId) };
    case 'check':
    case 'renew':
      return vouchForSession(call, provider, identity, intent);
  }
}
