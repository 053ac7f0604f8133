import type { z } from 'zod';
import { checkCodeRequest, issueCode } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { wrongState } from '@/lib/core/qr-codes/code';
import { refusalProblem } from '@/lib/core/qr-codes/records';
import { signInBrowser } from '@/lib/core/session/authentication/create-session';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { foreignOrigin } from '@/lib/platform/http/cors';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { findApp, requireApp } from '@/lib/platform/settings/apps';
import type { Claim } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { claimSession } from './claim';
import type { Login } from './protocol';
import type { claimBody } from './schemas';

/** A page of Scanpass gets the cookie. An app's page gets an authorization code, and the widget's frame gets both. */
export async function claimLogin(call: Call<Login, z.output<typeof claimBody>>): Promise<HttpResponse> {
  const { settings } = call.services;
  const origin = foreignOrigin(call);
  const { authorization = origin === undefined ? undefined : {} } = call.body;
  const login = call.caller;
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
    authorization: app && (await issueCode(call, session, app, authorization)),
  };
  if (origin === undefined) await signInBrowser(call, session);
  return json(claim);
}
