import { isSignUpOpen } from '@/lib/core/accounts/sign-up';
import { providersForBrowser } from '@/lib/core/identity-sources/identity-sources';
import { ownsIssuerName, providerName } from '@/lib/core/identity-sources/issuer-names';
import type { RequestContext } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import { messagesIn } from '@/lib/platform/i18n/messages';
import type { Provider } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';

export interface AvailableProvider {
  id: string;
  name: string;
}

export function availableProviders({ headers, services }: RequestContext): AvailableProvider[] {
  const { wechat } = messagesIn(localeOf(headers)).signIn;
  return providersForBrowser(services.settings.config, headers).map((provider) => ({
    id: provider.id,
    name: providerName(provider, wechat),
  }));
}

/** Those of them that this account can sign in with. */
export async function providersOf(context: RequestContext, userId: string): Promise<AvailableProvider[]> {
  const { db, settings } = context.services;
  if (settings.config.providers.length === 0) return [];
  const identities = await db.selectFrom('identities').select('issuer').where('user_id', '=', userId).execute();
  const own = settings.config.providers.filter((provider) =>
    identities.some(({ issuer }) => ownsIssuerName(provider, issuer)),
  );
  return availableProviders(context).filter((choice) => own.some(({ id }) => id === choice.id));
}

export function maySignUpBy(provider: Provider, settings: Settings): boolean {
  // A mini-program may be the operator's own app.
  return provider.sign_up ?? (provider.type === 'wechat-mini' ? settings.SIGNUP === 'open' : isSignUpOpen(settings));
}
