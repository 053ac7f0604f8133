import GitHub from 'next-auth/providers/github';
import { z } from 'zod';
import { firstName } from '@/lib/core/accounts/provider-profile';
import { GITHUB, issuerNameOf } from '@/lib/core/identity-sources/issuer-names';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { defaultExport } from './commonjs-interop';
import { GITHUB_API } from './servers';
import {
  type Attempt,
  type Fields,
  getText,
  oauthError,
  parseFields,
  reasonOf,
  textField,
  type Upstream,
} from './upstream';

const primaryAndVerified = z.object({ email: z.string(), primary: z.literal(true), verified: z.literal(true) });

/** The profile's own `email` is only the one on public show, with no word on whether it is verified. */
async function primaryEmail(api: string, accessToken: string): Promise<string | undefined> {
  const text = await getText(`${api}/user/emails`, { per_page: '100' }, { authorization: `Bearer ${accessToken}` });
  return Object.values(parseFields(text))
    .map((entry) => primaryAndVerified.safeParse(entry).data?.email)
    .find(Boolean);
}

export function github(provider: Provider, { wantsEmail, warn }: Attempt): Upstream {
  const { id, client_id, client_secret, server = GITHUB } = provider;
  const api = server === GITHUB ? GITHUB_API : `${server}/api/v3`;
  const scope = wantsEmail ? 'read:user user:email' : 'read:user';
  const emailOf = (accessToken: string): Promise<string | undefined> =>
    primaryEmail(api, accessToken).catch((error: unknown) => void warn('A provider gave no email', reasonOf(error)));
  return {
    oauth: {
      ...(defaultExport(GitHub)({ clientId: client_id, clientSecret: client_secret }) as Upstream['oauth']),
      id,
      issuer: `${server}/login/oauth`,
      authorization: { url: `${server}/login/oauth/authorize`, params: { scope } },
      token: `${server}/login/oauth/access_token`,
      userinfo: {
        url: `${api}/user`,
        async request({ client, tokens: { access_token = '', error, error_description } }) {
          // Its token endpoint reports a failure with HTTP 200.
          if (error) throw new Error(oauthError(error, error_description));
          const profile: Fields = await client.userinfo(access_token);
          return { ...profile, email: wantsEmail ? await emailOf(access_token) : undefined };
        },
      },
    },
    asksForEmail: wantsEmail,
    identityOf: (profile) => ({
      keys: [{ issuer: issuerNameOf(provider), subject: textField(profile, 'id') }],
      name: firstName([profile.name, profile.login]),
      picture: profile.avatar_url,
      email: profile.email,
    }),
  };
}
