import { traceRefusal } from '@/lib/core/access/refusals';
import { noteRenewal } from '@/lib/core/groups/lapsed-groups';
import { createSession, signInBrowser } from '@/lib/core/session/authentication/create-session';
import { noRevokeAllSince } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import { hashToken } from '@/lib/platform/base/tokens';
import { once } from '@/lib/platform/ephemeral-store/once';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { allowedRedirect, checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, json, seeOther } from '@/lib/platform/http/respond';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { proxyFor } from '@/lib/platform/settings/outbound-proxy';
import { beginFlow, providerOf, verifiedIdentity, warn } from './authorization-flow';
import { completeIntent, type Outcome } from './callback-outcomes';
import { flowsWith } from './flow-cookies';
import {
  type FlowRequest,
  intentOf,
  invitationPage,
  pageAfterFailure,
  pageAfterReauthentication,
  SIGN_IN,
} from './intents';
import { serverUrlsOf } from './servers';
import { briefReasonOf, oauthError, reasonOf } from './upstream';

const FAILED: Outcome = { failure: 'failed' };

async function failed(call: Call, provider: Provider, cause: unknown): Promise<Outcome> {
  const { outboundProxies } = call.services.settings;
  const proxy = serverUrlsOf(provider)
    .map((url) => proxyFor(outboundProxies, url))
    .find(Boolean);
  warn(call, 'A provider sign-in failed', reasonOf(cause) + (proxy ? ` (through the proxy ${proxy.url})` : ''));
  await traceRefusal(call, { reason: 'provider_failed', provider, given: briefReasonOf(cause) });
  return FAILED;
}

function land(call: Call, flowRequest: FlowRequest, { failure, invitationIsDead }: Outcome): HttpResponse {
  const { intent, returnTo } = flowRequest;
  // The page that sent the browser says what follows.
  if (intent.kind === 'renew') {
    noteRenewal(call, 'returned');
    return seeOther(returnTo);
  }
  // Also for someone who got in without it, who would otherwise not learn that they lack its groups.
  if (intent.kind === 'invitation' && invitationIsDead) return seeOther(invitationPage(intent.token, returnTo));
  if (failure) return seeOther(pageAfterFailure(flowRequest, failure));
  return seeOther(intent.kind === 'check' ? pageAfterReauthentication(returnTo, true) : returnTo);
}

function goToProvider(call: Call, flowRequest: FlowRequest, { wantsEmail = true } = {}): Promise<HttpResponse> {
  const provider = providerOf(call);
  return beginFlow(call, flowRequest, wantsEmail).then(
    (location) => seeOther(location),
    async (error: unknown) => land(call, flowRequest, await failed(call, provider, error)),
  );
}

export async function startProviderSignIn(call: Call): Promise<HttpResponse> {
  const { limits, settings } = call.services;
  providerOf(call);
  const returnTo = checkRedirect('return_to', queryOf(call.request).get('return_to'), settings) ?? '/account';
  await limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  const intent = await intentOf(call);
  if (intent?.kind === 'renew') noteRenewal(call, 'left');
  return intent ? goToProvider(call, { intent, returnTo }) : seeOther(pageAfterReauthentication(returnTo, false));
}

export async function finishProviderSignIn(call: Call): Promise<HttpResponse> {
  const { ephemeral, limits, settings } = call.services;
  const provider = providerOf(call);
  const query = Object.fromEntries(queryOf(call.request));
  const flows = await flowsWith(call, provider.id);
  const flow = flows.find(({ state }) => state === query.state);
  const { intent = SIGN_IN, returnTo = '' } = flow ?? flows[0] ?? {};
  const flowRequest = { intent, returnTo: allowedRedirect(returnTo, settings) ?? '/account' };
  // WeChat reports a refusal by leaving the code out.
  if (!query.code && (query.error ?? 'access_denied') === 'access_denied') {
    // Entra and Okta also use this for a user whom the administrator has not assigned to the app.
    if (flow && query.error_description) {
      warn(call, 'A provider refused a sign-in', oauthError(query.error, query.error_description));
    }
    return land(call, flowRequest, { failure: 'refused' });
  }
  // A crawler that opens the URL first has no cookie, and must not spend the code.
  if (!flow) return land(call, flowRequest, FAILED);
  await limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  // A provider may know the scope, and still not allow it to this client.
  if (query.error === 'invalid_scope' && flow.asksForEmail) {
    warn(call, 'A provider gave no email', 'It refused the scope, so it is asked again without.');
    return goToProvider(call, flowRequest, { wantsEmail: false });
  }
  if (!query.code) {
    return land(call, flowRequest, await failed(call, provider, oauthError(query.error, query.error_description)));
  }

  // In-app browsers often request the callback twice, and the provider's code works once.
  const codeId = hashToken(`${provider.id} ${flow.state} ${query.code}`);
  const outcome = await once(ephemeral, `callback:${codeId}`, () =>
    verifiedIdentity(call, flow, query).then(
      (identity) => completeIntent(call, provider, flowRequest, identity),
      (error: unknown) => failed(call, provider, error),
    ),
  );
  if (outcome?.login) {
    const { revocations, ...login } = outcome.login;
    const session = await createSession(call, { ...login, via: 'provider', codeId }, (transaction) =>
      noRevokeAllSince(transaction, login.userId, revocations),
    );
    if (!session) return land(call, flowRequest, FAILED);
    await signInBrowser(call, session);
  }
  return land(call, flowRequest, outcome ?? FAILED);
}

/** By POST, so that no other site can start it. */
export async function startLinking(call: Call<Session>): Promise<HttpResponse> {
  providerOf(call);
  await call.services.limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  const flowRequest: FlowRequest = { intent: { kind: 'link', sessionId: call.caller.id }, returnTo: '/account#ways' };
  return json({ url: (await goToProvider(call, flowRequest)).headers.location });
}
