import type { Visit } from '@/lib/platform/http/call';
import { userAgentOf } from '@/lib/platform/http/device';
import { localeOf } from '@/lib/platform/http/locale';
import type { Provider } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { MESSAGES } from '@/lib/shared/i18n/messages';

export interface ProviderChoice {
  id: string;
  name: string;
}

const BRANDS: Partial<Record<Provider['type'], string>> = { qq: 'QQ', github: 'GitHub', google: 'Google' };

/** The providers that work in this browser. WeChat's own browser needs its in-app flow, and no other can use that. */
export function providerChoices({ headers, services }: Visit): ProviderChoice[] {
  const { providers } = services.settings.config;
  const inApp = /MicroMessenger/.test(userAgentOf(headers)) && providers.some(({ in_app }) => in_app);
  const brands = { ...BRANDS, wechat: MESSAGES[localeOf(headers)].signIn.wechat };
  return providers
    .filter(({ type, in_app }) => type !== 'wechat-mini' && (type !== 'wechat' || in_app === inApp))
    .map(({ id, name, type, issuer }) => ({ id, name: name ?? brands[type] ?? new URL(issuer ?? '').host }));
}

export function maySignUpBy(provider: Provider, settings: Settings): boolean {
  return provider.sign_up ?? settings.SIGNUP === 'open';
}
