// An account is keyed by an issuer and a subject, so whoever may use an issuer's name can sign in as all its users.

import type { Provider } from '@/lib/platform/settings/config-schema';
import { mayIssue } from './openid-issuers';

export const GITHUB = 'https://github.com';
export const GOOGLE = 'https://accounts.google.com';
export const WECHAT_UNION = 'wechat';

/** The issuer under which the users of a provider that is not OpenID's are kept. */
export function issuerNameOf({ type, client_id, server = GITHUB }: Provider): string {
  if (type === 'github') return server;
  return `${type === 'qq' ? 'qq' : 'wechat'}:${client_id}`;
}

const isOpenId = ({ type }: Provider): boolean => type === 'oidc' || type === 'google';

export function ownsIssuerName(provider: Provider, issuer: string): boolean {
  if (isOpenId(provider)) return mayIssue(provider.issuer ?? GOOGLE, issuer);
  return issuer === issuerNameOf(provider) || (issuer === WECHAT_UNION && provider.type.startsWith('wechat'));
}

/** The WeChat, QQ or GitHub provider whose users are kept under this name. */
export function providerOwningIssuer(issuer: string, providers: Provider[]): Provider | undefined {
  return providers.find((provider) => !isOpenId(provider) && ownsIssuerName(provider, issuer));
}

const BRANDS = { wechat: 'WeChat', 'wechat-mini': 'WeChat', qq: 'QQ', github: 'GitHub', google: 'Google' };

/** What users call it. */
export function providerName({ name, type, issuer }: Provider, wechat = BRANDS.wechat): string {
  if (name !== undefined) return name;
  if (type === 'oidc') return new URL(issuer ?? '').host;
  return type.startsWith('wechat') ? wechat : BRANDS[type];
}
