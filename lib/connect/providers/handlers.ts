import { accountOf, type Identity } from '@/lib/core/accounts/identities';
import { adoptSession, openSession, userStands } from '@/lib/core/session/open';
import { hashToken } from '@/lib/platform/base/tokens';
import { subscriberOf } from '@/lib/platform/http/address';
import { type Call, queryOf } from '@/lib/platform/http/call';
import { maxAgeOf } from '@/lib/platform/http/page-links';
import { allowedRedirect, checkRedirect } from '@/lib/platform/http/redirects';
import { type Answer, seeOther } from '@/lib/platform/http/respond';
import { once } from '@/lib/platform/live/once';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { maySignUpBy } from './choices';
import { type Flow, flowsWith, keepFlow } from './flows';
import { checkedAuthTime } from './freshness';
import { github } from './github';
import { beginProof, finishProof } from './next-auth';
import { openId } from './openid';
import { qq } from './qq';
import { reasonOf, TIMEOUT_MS, type Upstream } from './upstream';
import { wechat } from './wechat';

const UPSTREAMS = { wechat, qq, github, google: openId, oidc: openId };
/** Discovery, token, keys and userinfo. next-auth's own timeout does not cover an answer that stops halfway. */
const PROOF_MS = 4 * TIMEOUT_MS;

type BrowserProvider = Provider & { type: keyof typeof UPSTREAMS };
type Failure = 'refused' | 'failed' | 'closed';

function providerOf({ params, services }: Call): BrowserProvider {
  const provider = services.settings.config.providers.find(({ id }) => id === params.provider);
  if (provider && provider.type !== 'wechat-mini') return { ...provider, type: provider.type };
  throw new Problem('not_found', 'No provider in scanpass.yaml has that id.');
}

function warn({ id, params, services }: Call, message: string, reason: string): void {
  services.log.warn({ request_id: id, provider: params.provider, reason }, message);
}

function failed(call: Call, cause: unknown): 'failed' {
  warn(call, 'A provider sign-in failed', reasonOf(cause));
  return 'failed';
}

function backToSignIn(error: Failure, return_to: string): Answer {
  return seeOther(`/signin?${new URLSearchParams({ return_to, error })}`);
}

async function upstreamOf(call: Call, provider: BrowserProvider, returnTo: string): Promise<Upstream> {
  const { providers } = call.services.settings.config;
  return UPSTREAMS[provider.type](provider, { maxAge: maxAgeOf(returnTo), providers, warn: warn.bind(null, call) });
}

export async function startProviderSignIn(call: Call): Promise<Answer> {
  const provider = providerOf(call);
  const returnTo =
    checkRedirect('return_to', queryOf(call.request).get('return_to'), call.services.settings) ?? '/account';
  await call.services.limits.charge('authorizationsByAddress', subscriberOf(call.address));
  try {
    const { location, ...proof } = await beginProof(call, await upstreamOf(call, provider, returnTo));
    await keepFlow(call, { ...proof, provider: provider.id, returnTo, startedAt: Date.now() });
    return seeOther(location);
  } catch (error) {
    return backToSignIn(failed(call, error), returnTo);
  }
}

async function provenIdentity(call: Call, flow: Flow, query: Record<string, string>): Promise<Identity> {
  const proof = upstreamOf(call, providerOf(call), flow.returnTo).then((upstream) =>
    finishProof(call, upstream, flow, query),
  );
  const identity = await new Promise<Identity>((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('The provider did not finish its answer in time.')), PROOF_MS);
    void proof.then(resolve, reject).finally(() => clearTimeout(timer));
  });
  return { ...identity, authTime: checkedAuthTime(identity, flow) };
}

export async function finishProviderSignIn(call: Call): Promise<Answer> {
  const { db, live, limits, settings } = call.services;
  const provider = providerOf(call);
  const query = Object.fromEntries(queryOf(call.request));
  const flows = await flowsWith(call, provider.id);
  const flow = flows.find(({ state }) => state === query.state);
  const returnTo = allowedRedirect((flow ?? flows[0])?.returnTo ?? '', settings) ?? '/account';
  // WeChat reports a refusal by leaving the code out.
  if (!query.code && (query.error ?? 'access_denied') === 'access_denied') return backToSignIn('refused', returnTo);
  // A crawler that opens the address first has no cookie, and must not spend the code.
  if (!flow) return backToSignIn('failed', returnTo);
  await limits.charge('authorizationsByAddress', subscriberOf(call.address));
  if (!query.code) return backToSignIn(failed(call, `The provider answered ${query.error?.slice(0, 64)}.`), returnTo);

  // In-app browsers often request the callback twice, and the provider's code works once.
  const codeId = hashToken(`${provider.id} ${flow.state} ${query.code}`);
  const outcome = await once(live, `callback:${codeId}`, async () => {
    const identity = await provenIdentity(call, flow, query).catch((error: unknown) => failed(call, error));
    if (identity === 'failed') return identity;
    const user = await accountOf(db, identity, maySignUpBy(provider, settings));
    return user ? { userId: user.id, authTime: identity.authTime } : 'closed';
  });
  if (typeof outcome !== 'object') return backToSignIn(outcome ?? 'failed', returnTo);

  const session = await openSession(call, { ...outcome, via: 'provider', codeId }, userStands(outcome.userId));
  if (!session) return backToSignIn('failed', returnTo);
  await adoptSession(call, session);
  return seeOther(returnTo);
}
