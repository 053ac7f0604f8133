import { GITHUB, GOOGLE } from '@/lib/core/identity-sources/issuer-names';
import type { Provider } from '@/lib/platform/settings/config-schema';

export const WECHAT_API = 'https://api.weixin.qq.com';
export const QQ_API = 'https://graph.qq.com';
export const GITHUB_API = 'https://api.github.com';

/** Where Scanpass itself asks a provider, as far as the settings tell. A discovery document may name more hosts. */
export function serverUrlsOf({ type, server, issuer }: Provider): string[] {
  if (type === 'google' || type === 'oidc') return [issuer ?? GOOGLE];
  if (server !== undefined) return [server];
  return type === 'github' ? [GITHUB, GITHUB_API] : [type === 'qq' ? QQ_API : WECHAT_API];
}
