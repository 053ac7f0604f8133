import { issuerNameOf } from '@/lib/core/identity-sources/issuer-names';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { QQ_API } from './servers';
import {
  type Attempt,
  escapeControls,
  type Fields,
  getText,
  nonStandardOAuth,
  optionalProfile,
  overHttps,
  parseFields,
  textField,
  type Upstream,
} from './upstream';

/** QQ answers in JSON, in JSON wrapped in `callback( … );`, or form-encoded, and reports a failure with HTTP 200. */
async function askQq(
  url: string,
  query: Record<string, string>,
  repair = (json: string): string => json,
): Promise<Fields> {
  const text = (await getText(url, query))
    .trim()
    .replace(/^callback\((.*)\);?$/s, '$1')
    .trim();
  const fields = text.startsWith('{') ? parseFields(repair(text)) : Object.fromEntries(new URLSearchParams(text));
  const error = Number(fields.error ?? fields.ret ?? fields.code ?? 0);
  if (error !== 0) throw new Error(`QQ answered with error ${error}.`);
  return fields;
}

export function qq(provider: Provider, attempt: Attempt): Upstream {
  const { client_id, client_secret, server = QQ_API } = provider;
  return {
    oauth: nonStandardOAuth(provider, {
      authorizationUrl: `${server}/oauth2.0/authorize`,
      scope: 'get_user_info',
      exchange: (code, redirect_uri) =>
        askQq(`${server}/oauth2.0/token`, {
          grant_type: 'authorization_code',
          client_id,
          client_secret,
          code,
          redirect_uri,
          fmt: 'json',
          need_openid: '1',
        }),
      async fetchProfile(tokens) {
        const access_token = textField(tokens, 'access_token');
        const owner = tokens.openid ? tokens : await askQq(`${server}/oauth2.0/me`, { access_token, fmt: 'json' });
        const openid = textField(owner, 'openid');
        const query = { access_token, oauth_consumer_key: client_id, openid };
        return {
          ...(await optionalProfile(attempt, askQq(`${server}/user/get_user_info`, query, escapeControls))),
          openid,
        };
      },
    }),
    identityOf: (profile) => ({
      keys: [{ issuer: issuerNameOf(provider), subject: textField(profile, 'openid') }],
      name: profile.nickname,
      picture: overHttps(profile.figureurl_qq_2 || profile.figureurl_qq_1),
    }),
  };
}
