import { z } from 'zod';
import type { ScannerToken } from '@/lib/core/accounts/approver';
import { accountOf, traceRefusedIdentity } from '@/lib/core/accounts/identities';
import { applyProviderClaims } from '@/lib/core/accounts/provider-claims';
import type { Identity } from '@/lib/core/accounts/provider-profile';
import { profileOf } from '@/lib/core/session/view';
import { seal } from '@/lib/platform/base/seals';
import type { Call } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { seconds, session } from '@/lib/shared/api-types';
import { Problem, unavailable } from '@/lib/shared/problem';
import { maySignUpBy } from './available';
import { askWechat, WechatError, wechatIdentity } from './wechat';

const TOKEN_SECONDS = 900;
/** Wrong, used, missing and expired. */
const BAD_CODE = [40029, 40163, 41008, 42003];

const refusedSetting = (what: string): ConstructorParameters<typeof Problem> => [
  'unavailable',
  `WeChat does not accept ${what}.`,
];

/** By WeChat's `errcode`. */
const REFUSALS: Record<number, ConstructorParameters<typeof Problem>> = {
  40226: ['forbidden', 'WeChat rates this user as high-risk, and blocks their login.'],
  50002: ['forbidden', "WeChat has restricted this user's account."],
  45011: ['rate_limited', 'WeChat is limiting the logins of this user.', { retryAfterSeconds: 60 }],
  45009: ['rate_limited', "The mini-program has used up WeChat's quota for the day.", { retryAfterSeconds: 3600 }],
  40013: refusedSetting("the provider's client_id"),
  40001: refusedSetting("the provider's client_secret"),
  40125: refusedSetting("the provider's client_secret"),
  40164: refusedSetting("this server's IP address: add it to the mini-program's IP allowlist"),
};

export const miniProgramBody = z.object({ code: z.string().min(1, 'must not be empty').max(256, 'is too long') });

export const scannerTokenResponse = z.object({
  access_token: z.string(),
  token_type: z.literal('Bearer'),
  expires_in: seconds,
  user: session.shape.user,
});

/** Undefined when WeChat does not know the code. Its answer also holds `session_key`, which goes no further. */
async function identityOfCode(provider: Provider, js_code: string): Promise<Identity | undefined> {
  const query = {
    appid: provider.client_id,
    secret: provider.client_secret,
    js_code,
    grant_type: 'authorization_code',
  };
  try {
    return wechatIdentity(provider, await askWechat(provider, '/sns/jscode2session', query));
  } catch (error) {
    const errcode = error instanceof WechatError ? error.errcode : 0;
    if (BAD_CODE.includes(errcode)) return undefined;
    const refusal = REFUSALS[errcode];
    if (!refusal) throw unavailable('WeChat server', error);
    const [code, detail, extras] = refusal;
    throw new Problem(code, detail, { ...extras, cause: error });
  }
}

/** Exchanges the code of `wx.login` for a bearer token that the phone's routes accept. */
export async function exchangeMiniProgramCode(
  call: Call<unknown, z.output<typeof miniProgramBody>>,
): Promise<HttpResponse> {
  const { limits, settings } = call.services;
  const provider = settings.config.providers.find(
    ({ id, type }) => id === call.params.provider && type === 'wechat-mini',
  );
  if (!provider) throw new Problem('not_found', 'No provider of type wechat-mini has that id.');
  const { code } = call.body;
  const identity = await limits.guess([['signInsByAddress', rateLimitKeyOf(call.address)]], () =>
    identityOfCode(provider, code),
  );
  if (!identity) {
    throw new Problem('wrong_credentials', 'WeChat does not accept that code: it is wrong, used or expired.');
  }
  const user = await accountOf(call.services, identity, maySignUpBy(provider, settings));
  if (!user) {
    await traceRefusedIdentity(call, identity, provider);
    throw new Problem('forbidden', 'This WeChat user has no account that may sign in, and cannot sign up.');
  }
  await applyProviderClaims(call, provider, user, identity);

  const token: ScannerToken = {
    scanner: user.id,
    expiresAt: Date.now() + TOKEN_SECONDS * 1000,
    revocations: user.revocations,
  };
  return json({
    access_token: await seal(token, settings.SECRET),
    token_type: 'Bearer',
    expires_in: TOKEN_SECONDS,
    user: { id: user.id, ...profileOf(user, settings) },
  });
}
