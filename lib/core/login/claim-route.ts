import { z } from 'zod';
import { checkCodeRequest, codeRequest, issueCode } from '@/lib/core/apps/direct-code';
import { wrongState } from '@/lib/core/codes/code';
import { refusalProblem } from '@/lib/core/codes/records';
import { requireOwnCode } from '@/lib/core/codes/status';
import { adoptSession } from '@/lib/core/session/open';
import { sessionView } from '@/lib/core/session/view';
import { readBody } from '@/lib/platform/http/body';
import { corsRoute, foreignOrigin } from '@/lib/platform/http/cors';
import { json } from '@/lib/platform/http/respond';
import { findApp, requireApp } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import type { Claim } from '@/lib/shared/wire';
import { claimSession } from './claim';
import { LOGIN } from './logins';
import type { Login } from './protocol';

export const claimBody = z.object({ authorization: codeRequest.optional() });

/** A page of Scanpass gets the cookie. An app's page gets an authorization code, and the widget's frame gets both. */
export const claimLogin = corsRoute(async (call) => {
  const { settings } = call.services;
  const origin = foreignOrigin(call);
  const { authorization = origin === undefined ? undefined : {} } = await readBody(call.request, claimBody);
  const login = await requireOwnCode<Login>(call, LOGIN.refOf(call));
  if (login.deviceGrant) throw new Problem('forbidden', 'A device code is claimed at the token endpoint.');
  if (origin !== undefined && !findApp(settings, login.clientId)?.origins.includes(origin)) {
    throw new Problem('forbidden', 'This code was not made for the app at that Origin.');
  }
  const app = authorization && requireApp(settings, login.clientId);
  if (app) checkCodeRequest(app, authorization);
  if (login.state !== 'confirmed' && login.state !== 'claimed') throw refusalProblem(wrongState(login), login);

  const session = await claimSession(call, login, { clientId: app?.client_id, cookieless: origin !== undefined });
  if (!session) {
    throw new Problem('expired', 'The session behind this login has ended. Start again.', { state: 'cancelled' });
  }
  const claim: Claim = {
    ...sessionView(session, settings),
    redirect: login.returnTo ?? '/account',
    authorization: app && (await issueCode(call.services, session, app, authorization)),
  };
  if (origin === undefined) await adoptSession(call, session);
  return json(claim);
});
