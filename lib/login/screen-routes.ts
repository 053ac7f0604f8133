import { Problem } from '@/lib/base/problem';
import type { Claim } from '@/lib/base/wire';
import { wrongState } from '@/lib/codes/code';
import { withQrImage } from '@/lib/codes/qr-image';
import { refusalProblem } from '@/lib/codes/records';
import { pollStatus, requireOwnCode, streamStatus } from '@/lib/codes/status';
import { readBody } from '@/lib/http/body';
import { checkOrigin } from '@/lib/http/origin';
import { checkRedirect } from '@/lib/http/redirects';
import { json } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { adoptSession, openSessionFromCode } from '@/lib/session/open';
import { sessionView } from '@/lib/session/view';
import { advanceLogin, LOGIN, openLogin } from './logins';
import type { Login } from './protocol';
import { createBody } from './schemas';

export const createLogin = route(async (call) => {
  const { settings } = call.services;
  const body = await readBody(call.request, createBody);
  const returnTo = checkRedirect('return_to', body.return_to, settings);
  const callback = checkRedirect('callback', body.callback, settings);
  return json(withQrImage(await openLogin(call, { returnTo, callback }), body.image), 201);
});

export const pollLogin = route((call) => pollStatus(LOGIN, call));

export const streamLogin = route((call) => streamStatus(LOGIN, call));

export const claimLogin = route(async (call) => {
  checkOrigin(call);
  const ref = LOGIN.refOf(call);
  const login = await requireOwnCode<Login>(call, ref);
  if (login.state !== 'confirmed' && login.state !== 'claimed') throw refusalProblem(wrongState(login), login);

  // The session comes first: if the database is away, the code stays confirmed and the screen asks again.
  const session = await openSessionFromCode(call, {
    via: 'qr',
    codeId: login.key,
    userId: login.scanner.userId,
    parent: login.approver,
  });
  if (!session) {
    const { code } = await advanceLogin(call.services, ref, { type: 'approver_gone' });
    throw new Problem('expired', 'The session behind this login has ended. Start again.', { state: code.state });
  }
  await advanceLogin(call.services, ref, { type: 'claim' });
  await adoptSession(call, session);
  const claim: Claim = { ...sessionView(session, call.services.settings), redirect: login.returnTo ?? '/account' };
  return json(claim);
});
