// What a phone is shown of a login. A page can read all of it before the scan, which alone takes the code.

import type { z } from 'zod';
import { findEntryRefusal } from '@/lib/core/access/entry';
import { entryProblem, type EntryRefusal } from '@/lib/core/access/policy';
import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { shouldPromptForEmail } from '@/lib/core/accounts/credentials/email-prompt';
import { type FarFrom, farFromOf, isTooFar } from '@/lib/core/networks/networks';
import { findReplaced } from '@/lib/core/oauth/tokens/device-cap';
import { EXPIRED } from '@/lib/core/qr-codes/code';
import { refusalProblem, requireCode } from '@/lib/core/qr-codes/records';
import { locatedAt, profileOf } from '@/lib/core/session/view';
import { secondsUntil } from '@/lib/platform/base/time';
import type { Call, RequestContext } from '@/lib/platform/http/context';
import { isTelevision } from '@/lib/platform/http/device';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import type { Scan } from '@/lib/shared/api-types';
import { lacksReauthentication, type PhoneRequest, type Situation, situationOf } from './approval-reauthentication';
import { loginId, loginRef, newMatchNumber, shortCodeOf } from './login-keys';
import { advanceLogin, LOGIN } from './logins';
import type { Login } from './protocol';
import { farFromStep, isInOtherCountry } from './proximity';
import { auditRefusedScan } from './refused-scans';
import type { lookupBody } from './schemas';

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
  call: RequestContext,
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

/** How the screen's session would have come about. */
export function farFromFor(phone: PhoneRequest, { screen }: Login): FarFrom {
  const { session } = phone.caller;
  return [...(session ? farFromOf(session) : []), ...farFromStep(phone, screen, screen)];
}

/** Why this phone may not approve it. The code then goes on waiting for one that may. */
export async function scanRefusal(phone: PhoneRequest, login: Login): Promise<EntryRefusal | undefined> {
  const { services, caller } = phone;
  const app = findApp(services.settings, login.clientId);
  const refusal = await findEntryRefusal(services, app, caller.user.id);
  return refusal ?? (isTooFar(services.settings, app, farFromFor(phone, login)) ? 'too_far' : undefined);
}

export async function refuse(phone: PhoneRequest, login: Login, refusal: EntryRefusal): Promise<never> {
  const { settings } = phone.services;
  const app = findApp(settings, login.clientId);
  // Otherwise the phone's own pairing is at fault, and the screen's advice would be wrong.
  if (refusal === 'too_far' && isTooFar(settings, app, farFromStep(phone, login.screen, login.screen))) {
    await advanceLogin(phone.services, loginRef(login.key), { type: 'too_far' });
  }
  throw entryProblem(refusal, app);
}

function asksForNumber(
  { services: { settings } }: PhoneRequest,
  { deviceGrant }: Login,
  { sameNetwork }: Situation,
): boolean {
  return (
    !deviceGrant && (settings.NUMBER_MATCH === 'always' || (settings.NUMBER_MATCH === 'other-network' && !sameNetwork))
  );
}

export async function describeLogin(
  phone: PhoneRequest,
  login: Login,
  situation = situationOf(phone, login),
): Promise<Scan> {
  const { screen, clientId, deviceGrant, scope } = login;
  const app = findApp(phone.services.settings, clientId);
  return {
    screen: await describeScreen(phone, screen, situation),
    app: app && { client_id: app.client_id, name: app.name, reverse: app.reverse || undefined },
    replaces: await findReplaced(phone.services, app, phone.caller.user.id),
    stay: (await situation.history()).stay,
    user_code: shortCodeOf(login.key),
    compare_code: deviceGrant && true,
    needs_number: showsNumber(login) || asksForNumber(phone, login, situation),
    needs_check: await lacksReauthentication(phone, situation),
    asks_email:
      (await shouldPromptForEmail(phone.services, phone.caller.user.id, deviceGrant?.scope ?? scope)) || undefined,
    expires_in: secondsUntil(login.expiresAt),
  };
}

export const showsNumber = (login: Login): boolean => login.state === 'scanned' && login.number !== undefined;

export async function scan(phone: PhoneRequest, found: Login): Promise<Scan> {
  const { services } = phone;
  const { user } = phone.caller;
  const situation = situationOf(phone, found);
  try {
    const refusal = await scanRefusal(phone, found);
    if (refusal) await refuse(phone, found, refusal);
    const { code } = await advanceLogin(services, loginRef(found.key), {
      type: 'scan',
      scanner: { userId: user.id, profile: profileOf(user, services.settings) },
      number: asksForNumber(phone, found, situation) ? newMatchNumber() : undefined,
    });
    return await describeLogin(phone, code, situation);
  } catch (error) {
    await auditRefusedScan(phone, user.id, found, error);
    throw error;
  }
}

export async function scanLogin(call: Call<ApprovingUser>): Promise<HttpResponse> {
  return json(await scan(call, await requireCode<Login>(call.services.ephemeral, LOGIN.refOf(call))));
}
