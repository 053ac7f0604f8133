import { readProof, spendProof } from '@/lib/core/oauth/tokens/dpop';
import { presentedToken } from '@/lib/core/oauth/tokens/tokens';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { readParameters } from '@/lib/platform/http/body';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { readCookie } from '@/lib/platform/http/cookies';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import { Problem } from '@/lib/shared/problem';
import { RESUME_COOKIE } from './cookies';
import { readableAnywhere } from './errors';
import { resultOf } from './interaction';
import { loadProvider } from './load-provider';
import { withAppsScope } from './normalize-request';
import { accountChoicePage, expiredRequestPage } from './pages';
import { runOidcProvider } from './run-oidc-provider';

const PLAIN_ENDPOINTS = new Set(['jwks', 'revoke', 'introspect']);

/** A refresh reads its own proof. */
async function keyProvedForCode(call: Call): Promise<string | undefined> {
  if (!call.headers.get('dpop') || (await readParameters(call.request)).get('grant_type') === 'refresh_token') {
    return undefined;
  }
  const proof = await readProof(call);
  // Anyone can sign one, and each is remembered.
  await call.services.limits.charge('proofsByAddress', rateLimitKeyOf(call.address));
  if (proof) await spendProof(call, proof, false);
  return proof?.jkt;
}

/** The library knows nothing of DPoP. It is given a proved token as a bearer token, and its adapter gets the key. */
export async function answerProgram(call: Call): Promise<HttpResponse> {
  const [path] = call.request.target.split('?');
  const given = path === '/oauth/userinfo' ? await presentedToken(call) : undefined;
  const jkt = path === '/oauth/token' ? await keyProvedForCode(call) : given?.jkt;
  const headers = { accept: 'application/json', ...(given && { authorization: `Bearer ${given.token}` }) };
  const answer = await runOidcProvider(call, { headers, jkt });
  // The library's own answer to a wrong method is plain text.
  if (answer.status === 404) throw new Problem('not_found', `This endpoint takes no ${call.request.method}.`);
  return call.request.method === 'OPTIONS' ? answer : readableAnywhere(call, answer);
}

export function endpoint(call: Call): Promise<HttpResponse> {
  if (!PLAIN_ENDPOINTS.has(call.params.endpoint ?? '')) {
    throw new Problem('not_found', 'There is no such OAuth endpoint.');
  }
  return answerProgram(call);
}

export async function startAuthorization(call: Call): Promise<HttpResponse> {
  // A browser keeps our cookie from another site's POST, but sends it with the GET that follows.
  if (call.request.method === 'POST') return seeOther(`/oauth/authorize?${await readParameters(call.request)}`);
  await call.services.limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  const query = withAppsScope(call.services.settings, queryOf(call.request));
  // A browser that only passes through on its way to apps meets no page that would renew its cookie.
  return runOidcProvider(call, { session: await findSession(call, 'due'), url: `/oauth/authorize?${query}` });
}

/** Where the login page sends the browser back to. */
export async function resumeAuthorization(call: Call): Promise<HttpResponse> {
  await call.services.limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  const id = readCookie(call.headers, RESUME_COOKIE);
  const interaction = id === undefined ? id : await (await loadProvider(call.services)).Interaction.find(id);
  if (!interaction) return expiredRequestPage(call);

  const session = await findSession(call, 'due');
  if (session && queryOf(call.request).has('choose')) return accountChoicePage(call, interaction, session);
  interaction.result = resultOf(interaction, session);
  // Otherwise the library refuses to go on with any session but the one that began.
  interaction.session = undefined;
  await interaction.persist();
  return runOidcProvider(call, { session, cookies: { [RESUME_COOKIE]: interaction.uid } });
}
