import GitHub from 'next-auth/providers/github';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { defaultExport } from './default-export';
import { GITHUB, namespaceOf } from './namespaces';
import { textField, type Upstream } from './upstream';

export function github(provider: Provider): Upstream {
  const { id, client_id, client_secret, server = GITHUB } = provider;
  const api = server === GITHUB ? 'https://api.github.com' : `${server}/api/v3`;
  return {
    oauth: {
      ...defaultExport(GitHub)({ clientId: client_id, clientSecret: client_secret }),
      id,
      issuer: `${server}/login/oauth`,
      // The stock provider also asks for email addresses, which Scanpass has no use for.
      authorization: { url: `${server}/login/oauth/authorize`, params: { scope: 'read:user' } },
      token: `${server}/login/oauth/access_token`,
      userinfo: `${api}/user`,
    } as Upstream['oauth'],
    identityOf: (profile) => ({
      keys: [{ issuer: namespaceOf(provider), subject: textField(profile, 'id') }],
      name: profile.name ?? profile.login,
      picture: profile.avatar_url,
    }),
  };
}
