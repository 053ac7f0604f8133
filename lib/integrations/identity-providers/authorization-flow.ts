// The redirect to a provider and back, whatever it is for.

import type { Identity } from '@/lib/core/accounts/provider-profile';
import { within } from '@/lib/platform/base/time';
import type { Call } from '@/lib/platform/http/context';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { checkedAuthTime } from './auth-time';
import { type Flow, keepFlow } from './flow-cookies';
import { github } from './github';
import { type FlowRequest, maxAgeFor } from './intents';
import { beginAuthorization, finishAuthorization } from './next-auth';
import { openId } from './openid';
import { qq } from './qq';
import { TIMEOUT_MS, type Upstream } from './upstream';
import { wechat } from './wechat';

const UPSTREAMS = { wechat, qq, github, google: openId, oidc: openId };
/** Discovery, token, keys and userinfo. */
const CALLBACK_TIMEOUT_MS = 4 * TIMEOUT_MS;

type BrowserProvider = Provider & { type: keyof typeof UPSTREAMS };

export function providerOf({ params, services }: Call): BrowserProvider {
  const provider = services.settings.config.providers.find(({ id }) => id === params.provider);
  if (provider && provider.type !== 'wechat-mini') return { ...provider, type: provider.type };
  throw new Problem('not_found', 'No provider has that id.');
}

export function warn({ id, params, services }: Call, message: string, reason: string): void {
  services.log.warn({ request_id: id, provider: params.provider, reason }, message);
}

async function upstreamOf(
  call: Call,
  flowRequest: FlowRequest,
  wantsEmail: boolean,
  startedAt = Date.now(),
): Promise<Upstream> {
  const provider = providerOf(call);
  const { providers } = call.services.settings.config;
  const attempt = {
    maxAge: maxAgeFor(flowRequest),
    startedAt,
    wantsEmail: wantsEmail && provider.email,
    providers,
    warn: warn.bind(null, call),
  };
  return UPSTREAMS[provider.type](provider, attempt);
}

/** Gives the browser a flow, and answers with the provider's URL. Throws the reason when it cannot be asked. */
export async function beginFlow(call: Call, flowRequest: FlowRequest, wantsEmail: boolean): Promise<string> {
  const upstream = await upstreamOf(call, flowRequest, wantsEmail);
  const { location, ...proof } = await beginAuthorization(call, upstream);
  const { asksForEmail } = upstream;
  await keepFlow(call, { ...proof, ...flowRequest, asksForEmail, provider: upstream.oauth.id, startedAt: Date.now() });
  return location;
}

/** Throws the reason when the provider identifies nobody, or not recently enough. */
export async function verifiedIdentity(call: Call, flow: Flow, query: Record<string, string>): Promise<Identity> {
  const proof = upstreamOf(call, flow, flow.asksForEmail ?? false, flow.startedAt).then((upstream) =>
    finishAuthorization(call, upstream, flow, query),
  );
  // next-auth's own timeout does not cover an answer that stops halfway.
  const identity = await within(CALLBACK_TIMEOUT_MS, 'The provider', proof);
  return { ...identity, authTime: checkedAuthTime(identity, flow) };
}
