// OpenID Connect RP-Initiated Logout.

import { createPublicKey } from 'node:crypto';
import { compactVerify, decodeJwt } from 'jose';
import { afterLogout } from '@/lib/core/apps/after-logout';
import { findSession } from '@/lib/core/session/authenticate';
import { closeSession } from '@/lib/core/session/end';
import { readParameters } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/call';
import { type Answer, seeOther } from '@/lib/platform/http/respond';
import type { Services } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import { SIGNING_ALGORITHM, signingKey } from './signing-key';

/** An ID token that has expired is still a good hint, so only its signature and issuer are checked. */
async function readHint({ db, settings }: Services, hint: string): Promise<{ clientId: string; sessionId: string }> {
  const key = createPublicKey({ key: await signingKey(db), format: 'jwk' });
  const verified = await compactVerify(hint, key, { algorithms: [SIGNING_ALGORITHM] }).catch(() => undefined);
  const { iss, aud, sid } = verified ? decodeJwt(hint) : {};
  if (iss === settings.PUBLIC_URL && typeof aud === 'string' && typeof sid === 'string') {
    return { clientId: aud, sessionId: sid };
  }
  throw new Problem('invalid_request', 'id_token_hint is not an ID token of this service.');
}

export async function logOut(call: Call): Promise<Answer> {
  const parameters = await readParameters(call.request);
  const token = parameters.get('id_token_hint');
  const hint = token ? await readHint(call.services, token) : undefined;
  if (hint && (parameters.get('client_id') ?? hint.clientId) !== hint.clientId) {
    throw new Problem('invalid_request', 'client_id is not the audience of id_token_hint.');
  }
  if (hint) parameters.set('client_id', hint.clientId);
  parameters.delete('id_token_hint');
  const destination = afterLogout(call.services.settings, parameters);

  if (hint) await closeSession(call.services, hint.sessionId, 'signed_out');
  // Any site can send a browser here, so a session that the hint does not name ends only when its user says so.
  return seeOther(!hint || (await findSession(call)) ? `/signout?${parameters}` : destination);
}
