import type { z } from 'zod';
import { withQrImage } from '@/lib/core/qr-codes/qr-image';
import { isSpent, type Spent } from '@/lib/core/qr-codes/status';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { sessionOfCode } from '@/lib/core/session/undo-window';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { foreignOrigin } from '@/lib/platform/http/cors';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { appAt, requireApp } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import { withdraw } from './claim';
import { advanceLogin, LOGIN, openLogin } from './logins';
import type { Login } from './protocol';
import type { createBody } from './schemas';

/** The app that the phone will be told is asking. A site's page can only speak for its own app. */
function askingApp(call: Call, named: string | null | undefined): string | undefined {
  const { settings } = call.services;
  const origin = foreignOrigin(call);
  if (!named) return origin && appAt(settings, origin)?.client_id;
  const app = requireApp(settings, named);
  if (origin === undefined || app.origins.includes(origin)) return app.client_id;
  throw new Problem('forbidden', 'The Origin header is not among the "origins" of that app.');
}

export async function createLogin(call: Call<unknown, z.output<typeof createBody>>): Promise<HttpResponse> {
  const { settings } = call.services;
  const { body } = call;
  call.isRoutine = true;
  const returnTo = checkRedirect('return_to', body.return_to, settings);
  const callback = checkRedirect('callback', body.callback, settings);
  const clientId = askingApp(call, body.client_id);
  const [scope, deviceName] = [body.scope ?? undefined, body.device_name ?? undefined];
  const login = await openLogin(call, { returnTo, callback, clientId, scope, deviceName });
  return json(withQrImage(login, body.image), 201);
}

export const LEAVING = { unclaimed: 'With 1, also end the session of a claim whose answer never arrived' };

export async function leaveLogin(call: Call<Login | Spent>): Promise<HttpResponse> {
  const { services, caller } = call;
  const ref = LOGIN.refOf(call);
  call.isRoutine = true;
  const login = isSpent(caller) ? undefined : (await advanceLogin(services, ref, { type: 'leave' })).code;
  // A claim makes its session before it marks the code, so a cancelled one may have a session too.
  const mayHaveSession =
    login?.state === 'cancelled' ? 'approver' in login : queryOf(call.request).get('unclaimed') === '1';
  const opened = mayHaveSession && (await sessionOfCode(services.db, ref.key));
  // The cookie can arrive without the rest of its answer.
  if (opened && (await findSession(call))?.id !== opened.id) await withdraw(services, opened);
  return noContent();
}
