import type { z } from 'zod';
import { findEntryRefusal } from '@/lib/core/access/entry';
import { entryProblem } from '@/lib/core/access/policy';
import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { shouldPromptForEmail } from '@/lib/core/accounts/credentials/email-prompt';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { type FarFrom, farFromOf, isTooFar } from '@/lib/core/networks/networks';
import { EXPIRED } from '@/lib/core/qr-codes/code';
import { refusalProblem, requireCode } from '@/lib/core/qr-codes/records';
import { undoSession } from '@/lib/core/revocation/revoke';
import { authorize } from '@/lib/core/session/authorize';
import { isUndoable, sessionOfCode } from '@/lib/core/session/undo-window';
import { locatedAt, profileOf } from '@/lib/core/session/view';
import { secondsUntil } from '@/lib/platform/base/time';
import type { Call } from '@/lib/platform/http/context';
import { describeDevice, isTelevision } from '@/lib/platform/http/device';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import type { Scan } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { lacksReauthentication, type Situation, situationOf, staysUnasked } from './approval-reauthentication';
import { loginId, newMatchNumber, shortCodeOf } from './login-keys';
import { advanceLogin, LOGIN } from './logins';
import type { Login } from './protocol';
import { farFromStep, isInOtherCountry } from './proximity';
import { auditRefusedScan } from './refused-scans';
import type { confirmBody, lookupBody } from './schemas';

function recordRefusal(
  call: Call,
  userId: string,
  kind: 'login_cancelled' | 'wrong_number',
  { screen }: Login,
): Promise<void> {
  return recordEvent(call.services, kind, {
    userId,
    device: describeDevice(screen.userAgent),
    address: screen.address,
    phoneAddress: call.address,
  });
}

export async function lookUpLogin(call: Call<ApprovingUser, z.output<typeof lookupBody>>): Promise<HttpResponse> {
  const { user } = call.caller;
  const { user_code } = call.body;
  const { limits, ephemeral } = call.services;
  const login = await limits.guess(
    [
      ['guessesByAccount', user.id],
      ['guessesByAddress', rateLimitKeyOf(call.address)],
    ],
    () => ephemeral.read<Login>(loginId(user_code)),
  );
  if (!login || login.state === 'claimed') throw refusalProblem(EXPIRED);
  return json({ key: login.key });
}

async function describeScreen(
  call: Call,
  { userAgent }: Login['screen'],
  situation: Situation,
): Promise<Scan['screen']> {
  const { screen, sameNetwork, history } = situation;
  return {
    device: screen.device,
    address: screen.address,
    same_network: sameNetwork,
    familiar: (await history()).familiar,
    other_country: isInOtherCountry(call, screen),
    television: isTelevision(userAgent) || undefined,
    ...locatedAt(call, screen.address),
  };
}

/** How the screen's session would have come about. Throws `too_far`, and leaves the code for a phone that is near. */
async function requireProximity(call: Call<ApprovingUser>, { screen, clientId }: Login): Promise<FarFrom> {
  const { settings } = call.services;
  const { session } = call.caller;
  const [app, step] = [findApp(settings, clientId), farFromStep(call, screen, screen)];
  const farFrom = [...(session ? farFromOf(session) : []), ...step];
  if (!isTooFar(settings, app, farFrom)) return farFrom;
  // Otherwise the phone's own pairing is at fault, and the screen's advice would be wrong.
  if (isTooFar(settings, app, step)) await advanceLogin(call.services, LOGIN.refOf(call), { type: 'too_far' });
  throw entryProblem('too_far', app);
}

export async function scanLogin(call: Call<ApprovingUser>): Promise<HttpResponse> {
  const { user } = call.caller;
  const { settings, ephemeral } = call.services;
  const ref = LOGIN.refOf(call);
  const found = await requireCode<Login>(ephemeral, ref);
  const { screen, clientId, deviceGrant, scope } = found;
  const refuse = async (error: unknown): Promise<never> => {
    await auditRefusedScan(call, user.id, found, error);
    throw error;
  };
  const app = findApp(settings, clientId);
  // Before the code is taken, so that it goes on waiting for an account that may.
  const refusal = await findEntryRefusal(call.services, app, user.id);
  if (refusal) await refuse(entryProblem(refusal, app));
  await requireProximity(call, found).catch(refuse);
  const situation = situationOf(call, found);
  const needsNumber =
    settings.NUMBER_MATCH === 'always' || (settings.NUMBER_MATCH === 'other-network' && !situation.sameNetwork);

  const { code: login } = await advanceLogin(call.services, ref, {
    type: 'scan',
    scanner: { userId: user.id, profile: profileOf(user, settings) },
    number: needsNumber && !deviceGrant ? newMatchNumber() : undefined,
  }).catch(refuse);
  const scan: Scan = {
    screen: await describeScreen(call, screen, situation),
    app: app && { client_id: app.client_id, name: app.name, reverse: app.reverse || undefined },
    stay: (await situation.history()).stay,
    user_code: shortCodeOf(login.key),
    compare_code: deviceGrant && true,
    needs_number: login.state === 'scanned' && login.number !== undefined,
    needs_check: await lacksReauthentication(call, situation),
    asks_email: (await shouldPromptForEmail(call.services, user.id, deviceGrant?.scope ?? scope)) || undefined,
    expires_in: secondsUntil(login.expiresAt),
  };
  return json(scan);
}

export async function confirmLogin(call: Call<ApprovingUser, z.output<typeof confirmBody>>): Promise<HttpResponse> {
  const { session, device, user } = call.caller;
  const { number, stay } = call.body;
  const { ephemeral } = call.services;
  const ref = LOGIN.refOf(call);
  // A code's screen and app never change, so any version of it will do.
  const recent = ephemeral.readCached?.<Login>(ref.id);
  const found = recent?.key === ref.key ? recent : await requireCode<Login>(ephemeral, ref);
  const situation = situationOf(call, found);
  const { code: login } = await advanceLogin(call.services, ref, {
    type: 'confirm',
    userId: user.id,
    approver: { sessionId: session?.id, device, revocations: user.revocations },
    number: number || undefined,
    terms: {
      farFrom: await requireProximity(call, found),
      short: !(stay ?? (await staysUnasked(situation))),
      isChosen: typeof stay === 'boolean',
      addressInDoubt: situation.screen.addressInDoubt,
    },
    lacksReauthentication: await lacksReauthentication(call, situation),
  });
  if (login.state !== 'cancelled') return json({ redirect: login.callback });
  await recordRefusal(call, user.id, 'wrong_number', login);
  throw new Problem('wrong_number', 'Those are not the digits on the screen, so the code is now cancelled.');
}

export async function cancelLogin(call: Call<ApprovingUser>): Promise<HttpResponse> {
  const { user } = call.caller;
  const { code, changed } = await advanceLogin(call.services, LOGIN.refOf(call), { type: 'cancel', userId: user.id });
  if (changed) await recordRefusal(call, user.id, 'login_cancelled', code);
  return json({});
}

/** The code is gone soon after its claim. From then on, the session's row is what remembers it. */
export async function revokeLogin(call: Call<ApprovingUser>): Promise<HttpResponse> {
  const { user } = call.caller;
  const { db } = call.services;
  const ref = LOGIN.refOf(call);
  const known = await advanceLogin(call.services, ref, { type: 'revoke', userId: user.id }).catch((error: unknown) => {
    if (!(error instanceof Problem) || error.code !== 'expired') throw error;
  });
  const auditUndo = (): Promise<void> => recordEvent(call.services, 'login_undone', doneBy(call, user.id));
  const session = await sessionOfCode(db, ref.key);
  if (!session || !isUndoable(session)) {
    if (!known) throw refusalProblem(EXPIRED);
    if (known.changed) await auditUndo();
    return json({});
  }
  if (session.user_id !== user.id) throw new Problem('forbidden', 'Only the account that confirmed can revoke.');
  const own = call.caller.session;
  if (own && session.parent_id !== own.id) authorize(own, 'undo_any_approval', call.services.settings);
  if (await undoSession(call.services, session)) await auditUndo();
  return json({});
}
