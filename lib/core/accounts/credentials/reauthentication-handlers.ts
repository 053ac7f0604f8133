import { z } from 'zod';
import { recheckPassword } from '@/lib/core/accounts/passwords';
import type { reauthenticationBody } from '@/lib/core/accounts/schemas';
import { authenticationOptions, refusedPasskey, verifyPasskey } from '@/lib/core/passkeys/authentication';
import {
  type CurrentSession,
  recordReauthentication,
  requireSession,
} from '@/lib/core/session/authentication/authenticate';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { noPassword } from './password-handlers';

export const authenticationOptionsBody = z.object({ check: z.boolean().nullish() });

/** For a `check`, they name the session's own passkeys, which spares its user a choice. */
export async function offerAuthenticationOptions(
  call: Call<void, z.output<typeof authenticationOptionsBody>>,
): Promise<HttpResponse> {
  const session = call.body.check ? await requireSession(call, 'approve') : undefined;
  return json(await authenticationOptions(call, session?.user_id));
}

export async function reauthenticate(
  call: Call<CurrentSession, z.output<typeof reauthenticationBody>>,
): Promise<HttpResponse> {
  const { caller: session, body, services } = call;
  const passkey = body.passkey && (await verifyPasskey(call, body.passkey));
  if (passkey && passkey.user_id !== session.user_id) throw refusedPasskey("it is another account's");
  if (!passkey && !(await recheckPassword(call, 'password', body.password))) throw noPassword();
  await recordReauthentication(services, session, passkey?.id);
  return noContent();
}
