import GitHub from 'next-auth/providers/github';
import type { Provider } from '@/lib/settings/config-schema';
import { type Fields, textField, type Upstream } from './upstream';

export function github({ id, client_id, client_secret, server = 'https://github.com' }: Provider): Upstream {
  const api = server === 'https://github.com' ? 'https://api.github.com' : `${server}/api/v3`;
  return {
    oauth: {
      ...GitHub({ clientId: client_id, clientSecret: client_secret }),
      id,
      issuer: `${server}/login/oauth`,
      // The stock provider also asks for email addresses, which Scanpass has no use for.
      authorization: { url: `${server}/login/oauth/authorize`, params: { scope: 'read:user' } },
      token: `${server}/login/oauth/access_token`,
      userinfo: `${api}/user`,
    } as Upstream['oauth'],
    identityOf: (profile) => ({
      keys: [{ issuer: server, subject: textField(profile, 'id') }],
      name: profile.name ?? profile.login,
      picture: profile.avatar_url,
    }),
  };
}

export function openId({ id, client_id, client_secret, issuer = 'https://accounts.google.com' }: Provider): Upstream {
  return {
    oauth: {
      id,
      name: id,
      type: 'oauth',
      clientId: client_id,
      clientSecret: client_secret,
      wellKnown: `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`,
      authorization: { params: { scope: 'openid profile' } },
      idToken: true,
      checks: ['pkce', 'state', 'nonce'],
      userinfo: {
        // A strict provider keeps the profile out of the ID token. The library checks that both name the same subject.
        async request({ client, tokens }) {
          const tokenSet = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
          const claims = tokenSet.claims();
          return claims.name || !client.issuer.metadata.userinfo_endpoint
            ? claims
            : { ...(await client.userinfo(tokenSet)), ...claims };
        },
      },
      profile: (profile: Fields) => ({ id: textField(profile, 'sub') }),
    },
    identityOf: (profile) => ({
      keys: [{ issuer: textField(profile, 'iss'), subject: textField(profile, 'sub') }],
      name: profile.name ?? profile.nickname ?? profile.preferred_username,
      picture: profile.picture,
    }),
  };
}
