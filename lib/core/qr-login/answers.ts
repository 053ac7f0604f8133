// The phone's answers to a login that it has scanned. Each can be repeated.

import type { z } from 'zod';
import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { recordEvent } from '@/lib/core/events/record';
import { isTooFar } from '@/lib/core/networks/networks';
import { EXPIRED } from '@/lib/core/qr-codes/code';
import { findCode, refusalProblem } from '@/lib/core/qr-codes/records';
import { actionToUndo, undo } from '@/lib/core/revocation/undo';
import { authorize } from '@/lib/core/session/authorize';
import { isInUndoWindow, sessionOfCode } from '@/lib/core/session/undo-window';
import type { Call } from '@/lib/platform/http/context';
import { findApp } from '@/lib/platform/settings/apps';
import type { TakenBack } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { lacksReauthentication, situationOf, staysUnasked } from './approval-reauthentication';
import { advanceLogin, deviceOfScreen, LOGIN } from './logins';
import { outcomeOf } from './outcome';
import type { Login } from './protocol';
import { farFromFor, refuse } from './scan';
import type { confirmBody } from './schemas';

function recordRefusal(
  call: Call,
  userId: string,
  kind: 'login_cancelled' | 'wrong_number' | 'login_undone',
  login: Login,
): Promise<void> {
  return recordEvent(call.services, kind, {
    userId,
    device: deviceOfScreen(call.services.settings, login),
    address: login.screen.address,
    phoneAddress: call.address,
  });
}

export async function confirm(
  call: Call<ApprovingUser>,
  { number, stay }: z.output<typeof confirmBody>,
): Promise<{ redirect?: string }> {
  const { session, device, user } = call.caller;
  const { db, ephemeral, settings } = call.services;
  const ref = LOGIN.refOf(call);
  // A code's screen and app never change, so any version of it will do.
  const recent = ephemeral.readCached?.<Login>(ref.id);
  const found = recent?.key === ref.key && recent.state === 'scanned' ? recent : await findCode<Login>(ephemeral, ref);
  if (!found || found.state === 'confirmed' || found.state === 'claimed') {
    const { state, redirect, undo_expires_in } = await outcomeOf(db, ref.key, found, user.id);
    if (state === 'confirmed' || (state === 'signed_in' && undo_expires_in)) return { redirect };
    if (found?.state !== 'confirmed') throw refusalProblem(EXPIRED, found);
  }
  const situation = situationOf(call, found);
  const farFrom = farFromFor(call, found);
  if (isTooFar(settings, findApp(settings, found.clientId), farFrom)) await refuse(call, found, 'too_far');
  const { code: login, changed } = await advanceLogin(call.services, ref, {
    type: 'confirm',
    userId: user.id,
    approver: { sessionId: session?.id, device, revocations: user.revocations },
    number: number || undefined,
    terms: {
      farFrom,
      short: !(stay ?? (await staysUnasked(situation))),
      isChosen: typeof stay === 'boolean',
      addressInDoubt: situation.screen.addressInDoubt,
    },
    lacksReauthentication: await lacksReauthentication(call, situation),
  });
  if (login.state !== 'cancelled') return { redirect: login.callback };
  if (changed) await recordRefusal(call, user.id, 'wrong_number', login);
  throw new Problem('wrong_number', 'Those are not the digits on the screen, so the code is now cancelled.');
}

export async function cancel(call: Call<ApprovingUser>): Promise<object> {
  const { user } = call.caller;
  const { code, changed } = await advanceLogin(call.services, LOGIN.refOf(call), { type: 'cancel', userId: user.id });
  if (changed) await recordRefusal(call, user.id, 'login_cancelled', code);
  return {};
}

export async function revoke(call: Call<ApprovingUser>): Promise<{ taken_back?: TakenBack }> {
  const { user, session } = call.caller;
  const ref = LOGIN.refOf(call);
  const known = await advanceLogin(call.services, ref, { type: 'revoke', userId: user.id }).catch((error: unknown) => {
    if (!(error instanceof Problem) || error.code !== 'expired') throw error;
  });
  const opened = await sessionOfCode(call.services.db, ref.key);
  if (opened?.via !== 'qr' || !isInUndoWindow(opened)) {
    if (!known) throw refusalProblem(EXPIRED);
    if (known.changed) await recordRefusal(call, user.id, 'login_undone', known.code);
    return {};
  }
  if (opened.user_id !== user.id) throw new Problem('forbidden', 'Only the account that confirmed can revoke.');
  if (session) authorize(session, actionToUndo(session, opened), call.services.settings);
  return { taken_back: await undo(call, opened) };
}
