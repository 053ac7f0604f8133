import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { recheckPassword } from '@/lib/core/accounts/passwords';
import { findCode } from '@/lib/core/qr-codes/records';
import { recordReauthentication } from '@/lib/core/session/authentication/authenticate';
import { findActiveSession } from '@/lib/core/session/sessions';
import { readParameters, validate } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import { cancel, confirm, revoke } from './answers';
import { LOGIN } from './logins';
import type { Login } from './protocol';
import { scan, showsNumber } from './scan';
import { formBody } from './schemas';

export const confirmPage = ({ params }: Call): string => `/confirm/${encodeURIComponent(params.key ?? '')}`;

/** The scan may not have arrived, or never have left. */
export async function answerByForm(call: Call<ApprovingUser>): Promise<HttpResponse> {
  const { services, caller } = call;
  const { answer, user, number, stay, password } = validate(
    formBody,
    Object.fromEntries(await readParameters(call.request)),
  );
  const page = confirmPage(call);
  const login = await findCode<Login>(services.ephemeral, LOGIN.refOf(call));
  // The browser has been signed in to another account since the page named this one.
  if (answer === 'confirm' && user !== caller.user.id) return seeOther(page);
  const isOpen = login?.state === 'waiting' || login?.state === 'scanned';
  if (isOpen) {
    const { needs_number } = await scan(call, login);
    // The digits appear only now, so whatever was typed must not spend their one try.
    if (answer === 'confirm' && needs_number && !showsNumber(login)) return seeOther(page);
  }
  // A Confirm may have got through although its answer did not.
  if (answer === 'cancel') await (isOpen ? cancel(call) : revoke(call));
  if (answer === 'revoke') await revoke(call);
  if (answer !== 'confirm') return seeOther(page);
  const { session } = caller;
  if (session && password && (await recheckPassword({ ...call, caller: session }, 'password', password))) {
    await recordReauthentication(services, session);
    caller.session = (await findActiveSession(services.db, 'id', session.id)) ?? session;
  }
  const { redirect } = await confirm(call, { number, stay: stay !== undefined });
  // The page's policy lets no form lead to another site, so the page itself goes on.
  return seeOther(redirect === undefined ? page : `${page}?continue=1`);
}
