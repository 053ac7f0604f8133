import type { z } from 'zod';
import { checkCodeRequest, issueCode } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { wrongState } from '@/lib/core/qr-codes/code';
import { refusalProblem } from '@/lib/core/qr-codes/records';
import type { Spent } from '@/lib/core/qr-codes/status';
import { isSpent } from '@/lib/core/qr-codes/status';
import { signInBrowser } from '@/lib/core/session/authentication/create-session';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import { mayHandOutAgain } from '@/lib/core/session/undo-window';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { foreignOrigin } from '@/lib/platform/http/cors';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { findApp, requireApp } from '@/lib/platform/settings/apps';
import type { Claim } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { claimSession, keptOf } from './claim';
import type { Login } from './protocol';
import type { claimBody } from './schemas';

async function sessionFor(
  call: Call,
  login: Login | Spent,
  recipient: Parameters<typeof claimSession>[2],
): Promise<Session | undefined> {
  if (isSpent(login)) {
    const { id, code } = login.opened;
    const isSameApp = findApp(call.services.settings, code.clientId)?.registration === code.appRegistration;
    return isSameApp && mayHandOutAgain(login.opened) ? findActiveSession(call.services.db, 'id', id) : undefined;
  }
  if (login.state !== 'confirmed' && login.state !== 'claimed') throw refusalProblem(wrongState(login), login);
  return claimSession(call, login, recipient);
}

/** A page of Scanpass gets the cookie. An app's page gets an authorization code, and the widget's frame gets both. */
export async function claimLogin(call: Call<Login | Spent, z.output<typeof claimBody>>): Promise<HttpResponse> {
  const { settings } = call.services;
  const origin = foreignOrigin(call);
  const { authorization = origin === undefined ? undefined : {} } = call.body;
  const login = call.caller;
  const { isDeviceGrant, clientId, returnTo } = isSpent(login) ? login.opened.code : keptOf(login);
  if (isDeviceGrant) throw new Problem('forbidden', 'A device code is claimed at the token endpoint.');
  if (origin !== undefined && !findApp(settings, clientId)?.origins.includes(origin)) {
    throw new Problem('forbidden', 'This code was not made for the app at that Origin.');
  }
  const app = authorization && requireApp(settings, clientId);
  if (app) checkCodeRequest(app, authorization);

  const session = await sessionFor(call, login, { clientId: app?.client_id, cookieless: origin !== undefined });
  if (!session) {
    throw new Problem('expired', 'The session behind this login has ended. Start again.', { state: 'cancelled' });
  }
  const claim: Claim = {
    ...sessionView(session, settings),
    redirect: returnTo ?? '/account',
    authorization: app && (await issueCode(call, session, app, authorization)),
  };
  if (origin === undefined) await signInBrowser(call, session);
  return json(claim);
}
