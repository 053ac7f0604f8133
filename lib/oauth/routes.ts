import { Problem } from '@/lib/base/problem';
import { subscriberOf } from '@/lib/http/address';
import { readParameters } from '@/lib/http/body';
import type { Call } from '@/lib/http/call';
import { readCookie } from '@/lib/http/cookies';
import { seeOther } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { findSession } from '@/lib/session/authenticate';
import type { Session } from '@/lib/session/sessions';
import { askProvider } from './ask-provider';
import { loginOf } from './grants';
import { loadProvider } from './load-provider';
import { PROVIDER_SESSION_COOKIE, RESUME_COOKIE } from './cookies';

const PLAIN_ENDPOINTS = new Set(['token', 'userinfo', 'jwks', 'revoke', 'introspect', 'device']);

const sessionCookie = (session?: Session): Record<string, string> =>
  session ? { [PROVIDER_SESSION_COOKIE]: session.id } : {};

export const discovery = route((call) => askProvider(call));

export const endpoint = route((call) => {
  if (!PLAIN_ENDPOINTS.has(call.params.endpoint ?? '')) {
    throw new Problem('not_found', 'There is no such OAuth endpoint.');
  }
  return askProvider(call);
});

export const authorize = route(async (call) => {
  // A browser keeps our cookie from another site's POST, but sends it with the GET that follows.
  if (call.request.method === 'POST') return seeOther(`/oauth/authorize?${await readParameters(call.request)}`);
  await call.services.limits.charge('authorizationsByAddress', subscriberOf(call.address));
  return askProvider(call, sessionCookie(await findSession(call)));
});

/** Tells oidc-provider that its request for a login was met. The session that it found wanting does not count. */
async function reportLogin({ services }: Call, interactionId: string, session: Session): Promise<void> {
  const interaction = await (await loadProvider(services)).Interaction.find(interactionId);
  if (!interaction || interaction.session?.uid === session.id) return;
  const { accountId, authTime, amr } = loginOf(session);
  interaction.result = { login: { accountId, ts: authTime, amr } };
  interaction.session = undefined;
  await interaction.persist();
}

/** Where the login page sends the browser back to. */
export const resumeAuthorization = route(async (call) => {
  const interactionId = readCookie(call.headers, RESUME_COOKIE);
  const session = await findSession(call);
  if (interactionId === undefined) return askProvider(call);
  if (session) await reportLogin(call, interactionId, session);
  return askProvider(call, { ...sessionCookie(session), [RESUME_COOKIE]: interactionId });
});
