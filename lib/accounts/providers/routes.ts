import { Problem } from '@/lib/base/problem';
import { hashToken, randomToken } from '@/lib/base/tokens';
import { subscriberOf } from '@/lib/http/address';
import { type Call, queryOf } from '@/lib/http/call';
import { readCookie, setCookie } from '@/lib/http/cookies';
import { allowedRedirect, checkRedirect } from '@/lib/http/redirects';
import { type Answer, seeOther } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { once } from '@/lib/live/once';
import { adoptSession, openSession, userStands } from '@/lib/session/open';
import type { Provider } from '@/lib/settings/config-schema';
import { accountOf } from '../identities';
import { maySignUpBy } from './choices';
import { beginProof, finishProof } from './next-auth';
import { qq } from './qq';
import { github, openId } from './standard';
import type { Upstream } from './upstream';
import { wechat } from './wechat';

/** Holds a token for this browser, then where it goes afterwards. */
const FLOW_COOKIE = 'scanpass_flow';
const FLOW_SECONDS = 15 * 60;
const UPSTREAMS = { wechat, qq, github, google: openId, oidc: openId };

type Failure = 'refused' | 'failed' | 'closed';

function providerOf({ params, services }: Call): { provider: Provider; upstream: Upstream } {
  const provider = services.settings.config.providers.find(({ id }) => id === params.provider);
  if (provider && provider.type !== 'wechat-mini') return { provider, upstream: UPSTREAMS[provider.type](provider) };
  throw new Problem('not_found', 'No provider in scanpass.yaml has that id.');
}

function backToSignIn(error: Failure, return_to: string): Answer {
  return seeOther(`/signin?${new URLSearchParams({ return_to, error })}`);
}

export const startProviderSignIn = route(async (call) => {
  const { upstream } = providerOf(call);
  const returnTo =
    checkRedirect('return_to', queryOf(call.request).get('return_to'), call.services.settings) ?? '/account';
  await call.services.limits.charge('authorizationsByAddress', subscriberOf(call.address));
  const location = await beginProof(call, upstream);
  if (location === undefined) return backToSignIn('failed', returnTo);
  setCookie(call, FLOW_COOKIE, `${randomToken()} ${returnTo}`, FLOW_SECONDS);
  return seeOther(location);
});

export const finishProviderSignIn = route(async (call) => {
  const { db, live, limits, settings } = call.services;
  const { provider, upstream } = providerOf(call);
  const query = Object.fromEntries(queryOf(call.request));
  const [browserToken, target = ''] = readCookie(call.headers, FLOW_COOKIE)?.split(' ') ?? [];
  const returnTo = allowedRedirect(target, settings) ?? '/account';
  // WeChat reports a refusal by leaving the code out.
  if (!query.code) {
    return backToSignIn((query.error ?? 'access_denied') === 'access_denied' ? 'refused' : 'failed', returnTo);
  }
  // A crawler that opens the address first has no cookie, and must not spend the code.
  if (browserToken === undefined) return backToSignIn('failed', returnTo);
  await limits.charge('authorizationsByAddress', subscriberOf(call.address));

  // In-app browsers often request the callback twice, and the provider's code works once.
  const codeId = hashToken(`${browserToken} ${provider.id} ${query.state} ${query.code}`);
  const outcome = await once(live, `callback:${codeId}`, async (): Promise<Failure | { userId: string }> => {
    const identity = await finishProof(call, upstream, query);
    if (!identity) return 'failed';
    const user = await accountOf(db, identity, maySignUpBy(provider, settings));
    return user ? { userId: user.id } : 'closed';
  });
  if (typeof outcome !== 'object') return backToSignIn(outcome ?? 'failed', returnTo);

  const session = await openSession(call, { ...outcome, via: 'provider', codeId }, userStands(outcome.userId));
  if (!session) return backToSignIn('failed', returnTo);
  await adoptSession(call, session);
  return seeOther(returnTo);
});
