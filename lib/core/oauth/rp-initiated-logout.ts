// OpenID Connect RP-Initiated Logout.

import { afterLogout } from '@/lib/core/oauth/tokens/redirect-uris';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { closeSession } from '@/lib/core/session/end';
import { claimsOfHint } from '@/lib/core/signing-keys/jwt';
import { readParameters } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import type { Services } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';

async function readHint(services: Services, hint: string): Promise<{ clientId: string; sessionId: string }> {
  const { aud, sid } = (await claimsOfHint(services, hint)) ?? {};
  if (typeof aud === 'string' && typeof sid === 'string') {
    return { clientId: aud, sessionId: sid };
  }
  throw new Problem('invalid_request', 'id_token_hint is not an ID token of this service.');
}

export async function logOut(call: Call): Promise<HttpResponse> {
  const parameters = await readParameters(call.request);
  const token = parameters.get('id_token_hint');
  const hint = token ? await readHint(call.services, token) : undefined;
  if (hint && (parameters.get('client_id') || hint.clientId) !== hint.clientId) {
    throw new Problem('invalid_request', 'client_id is not the audience of id_token_hint.');
  }
  if (hint) parameters.set('client_id', hint.clientId);
  parameters.delete('id_token_hint');
  const destination = afterLogout(call.services.settings, parameters);

  if (hint) await closeSession(call.services, hint.sessionId, 'signed_out');
  // Any site can send a browser here, so a session that the hint does not name ends only when its user says so.
  return seeOther(!hint || (await findSession(call)) ? `/signout?${parameters}` : destination);
}
