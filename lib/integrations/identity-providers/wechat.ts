import type { Identity } from '@/lib/core/accounts/provider-profile';
import { issuerNameOf, WECHAT_UNION } from '@/lib/core/identity-sources/issuer-names';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { WECHAT_API } from './servers';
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

export class WechatError extends Error {
  constructor(readonly errcode: number) {
    super(`WeChat answered with error ${errcode}.`);
  }
}

/** WeChat reports a failure with HTTP 200, and may leave `errcode` out of a success. */
export async function askWechat(
  { server }: Provider,
  path: string,
  query: Record<string, string>,
  repair = (json: string): string => json,
): Promise<Fields> {
  const fields = parseFields(repair(await getText(`${server ?? WECHAT_API}${path}`, query)));
  if (fields.errcode) throw new WechatError(Number(fields.errcode));
  return fields;
}

/** `openid` is per app. `unionid` joins one owner's apps, but may be absent or appear later, so it comes second. */
export function wechatIdentity(provider: Provider, profile: Fields): Identity {
  const keys = [{ issuer: issuerNameOf(provider), subject: textField(profile, 'openid') }];
  if (profile.unionid) keys.push({ issuer: WECHAT_UNION, subject: textField(profile, 'unionid') });
  return { keys, name: profile.nickname, picture: overHttps(profile.headimgurl) };
}

export function wechat(provider: Provider, attempt: Attempt): Upstream {
  const { client_id: appid, client_secret: secret, in_app, server = 'https://open.weixin.qq.com' } = provider;
  return {
    oauth: nonStandardOAuth(provider, {
      authorizationUrl: server + (in_app ? '/connect/oauth2/authorize' : '/connect/qrconnect'),
      scope: in_app ? 'snsapi_userinfo' : 'snsapi_login',
      async exchange(code) {
        const tokens = await askWechat(provider, '/sns/oauth2/access_token', {
          appid,
          secret,
          code,
          grant_type: 'authorization_code',
        });
        if (tokens.is_snapshotuser) throw new Error('WeChat gave a virtual account, as it does in its snapshot mode.');
        return tokens;
      },
      async fetchProfile(tokens) {
        const query = { access_token: textField(tokens, 'access_token'), openid: textField(tokens, 'openid') };
        const profile = await optionalProfile(attempt, askWechat(provider, '/sns/userinfo', query, escapeControls));
        const unionid = tokens.unionid || (profile?.openid === query.openid ? profile.unionid : undefined);
        return { ...profile, openid: query.openid, unionid };
      },
    }),
    identityOf: (profile) => wechatIdentity(provider, profile),
    // WeChat calls the client `appid`, and expects the parameters in this order.
    rewriteAuthorizationUrl({ origin, pathname, searchParams }) {
      const rest = ['redirect_uri', 'response_type', 'scope', 'state'].map((name) => [
        name,
        searchParams.get(name) ?? '',
      ]);
      return `${origin}${pathname}?${new URLSearchParams([['appid', appid], ...rest])}#wechat_redirect`;
    },
  };
}
