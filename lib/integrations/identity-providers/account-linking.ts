import { z } from 'zod';
import { addCredential, removeCredential } from '@/lib/core/accounts/credentials/add-and-remove';
import { findOwner, linkIdentity } from '@/lib/core/accounts/identities';
import { applyProviderClaims } from '@/lib/core/accounts/provider-claims';
import type { Identity } from '@/lib/core/accounts/provider-profile';
import { unlessLastAdmin } from '@/lib/core/groups/admins';
import { ownsIssuerName } from '@/lib/core/identity-sources/issuer-names';
import { identitiesOf, unlinkIdentities } from '@/lib/core/revocation/credential-kinds';
import { itemId } from '@/lib/core/revocation/item';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import type { Session } from '@/lib/core/session/sessions';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { availableProviders, providersOf } from './available';
import type { Failure } from './intents';

export const providersResponse = z.object({
  providers: z.array(z.object({ id: z.string(), name: z.string(), linked: z.boolean() })),
});

export async function listProviders(call: Call<Session>): Promise<HttpResponse> {
  const own = (await providersOf(call, call.caller.user_id)).map(({ id }) => id);
  return json({
    providers: availableProviders(call).map((choice) => ({ ...choice, linked: own.includes(choice.id) })),
  });
}

/** Links the identity to the account of the session that began the flow. Returns the failure, if there is one. */
export async function linkProvider(
  call: Call,
  provider: Provider,
  identity: Identity,
  sessionId: string,
): Promise<Failure | undefined> {
  const session = await findSession(call);
  if (session?.id !== sessionId) return 'failed';
  try {
    await addCredential(call, session, 'provider', async (transaction) => {
      const linkId = await linkIdentity(transaction, identity, session.user_id);
      return linkId && itemId('provider', linkId);
    });
  } catch (error) {
    if (error instanceof Problem && error.code === 'forbidden') return 'taken';
    throw error;
  }
  const user = await findOwner(call.services.db, identity);
  if (user) await applyProviderClaims(call, provider, user, identity);
  return undefined;
}

/** Providers that know the person by one name, such as WeChat's apps, go together: any of them would find the account again. */
export async function unlinkProvider(call: Call<Session>): Promise<HttpResponse> {
  const { settings } = call.services;
  const { providers } = settings.config;
  const { user_id } = call.caller;
  const provider = providers.find(({ id }) => id === call.params.provider);
  await removeCredential(call, call.caller, 'provider', async (db) => {
    const identities = await identitiesOf(db, user_id);
    const its = identities.filter(({ issuer }) => provider && ownsIssuerName(provider, issuer));
    if (its.length === 0) throw new Problem('not_found', 'This account is linked to no provider with that id.');
    const going = providers.filter((other) => its.some(({ issuer }) => ownsIssuerName(other, issuer)));
    const theirs = identities.filter(({ issuer }) => going.some((other) => ownsIssuerName(other, issuer)));
    await unlessLastAdmin(db, settings.config, user_id, () => unlinkIdentities({ db, settings }, user_id, theirs));
  });
  return noContent();
}
