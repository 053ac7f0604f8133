import type { z } from 'zod';
import { entryProblem } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { type FarFrom, farFromOf, isTooFar, whereaboutsOf } from '@/lib/core/networks/networks';
import { EXPIRED } from '@/lib/core/qr-codes/code';
import { type CodeRef, refusalProblem, requireCode } from '@/lib/core/qr-codes/records';
import { farFromStep, isInOtherCountry, isNearScreen } from '@/lib/core/qr-login/proximity';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { createSessionFromCode, signInBrowser } from '@/lib/core/session/authentication/create-session';
import { closeSession } from '@/lib/core/session/end';
import { authTimeOf, type Session } from '@/lib/core/session/sessions';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/context';
import { ownCookieName, readCookie, setCookie } from '@/lib/platform/http/cookies';
import { deviceOrApp } from '@/lib/platform/http/device';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import { can } from '@/lib/shared/permissions';
import { type Phone, type ReverseLogin, type ReverseLoginEvent, stepReverseLogin } from './protocol';
import { advanceReverseLogin, findParentSession, REVERSE_LOGIN } from './reverse-logins';
import { sceneWebhook, type SceneWebhook } from './scene-webhook';
import type { redeemBody } from './schemas';

const PHONE_COOKIE = 'scanpass_phone';
const PHONE_COOKIE_SECONDS = 3600;

function stillWaiting({ device, address }: Phone): HttpResponse {
  return json({ state: 'requested', phone: { device, address } }, 202);
}

function distanceFrom(phone: Call, { screen }: ReverseLogin): Phone['stranger'] {
  if (isNearScreen(phone, screen)) return undefined;
  return isInOtherCountry(phone, screen) ? 'other_country' : 'other_network';
}

/** For this step alone. Throws `too_far`, and leaves the code for a phone that is near. */
async function requireProximity(
  call: Call,
  ref: CodeRef,
  { screen, clientId, parent }: ReverseLogin,
): Promise<FarFrom> {
  const { settings } = call.services;
  const farFrom = farFromStep(call, screen, whereaboutsOf(call));
  if (!isTooFar(settings, findApp(settings, clientId), farFrom)) return farFrom;
  await advanceReverseLogin(call.services, ref, { type: 'too_far' });
  await traceRefusal(call, { reason: 'too_far', app: findApp(settings, clientId), userId: parent.userId });
  throw entryProblem('too_far', undefined);
}

/** The session comes first, because its row decides which of several racing phones gets in. */
async function redeemForNewSession(
  call: Call,
  ref: CodeRef,
  { parent: parentSession, pair }: ReverseLogin,
  event: ReverseLoginEvent,
  parent: Session,
  webhook: SceneWebhook,
  farFrom: FarFrom,
): Promise<void> {
  const opened = await createSessionFromCode(call, {
    via: pair ? 'paired' : 'reverse',
    codeId: ref.key,
    userId: parentSession.userId,
    parent: parentSession,
    authTime: authTimeOf(parent),
    expiresAt: parent.expires_at,
    askedFrom: parent.asked_from,
    farFrom: [...farFromOf(parent), ...farFrom],
    alongside: webhook.write,
  });
  if (!opened?.isNew) throw refusalProblem(EXPIRED);
  try {
    await webhook.sendIf(advanceReverseLogin(call.services, ref, event));
  } catch (error) {
    await closeSession(call.services, opened.id, 'revoked');
    throw error;
  }
  await signInBrowser(call, opened);
}

export async function redeemReverseLogin(call: Call<void, z.output<typeof redeemBody>>): Promise<HttpResponse> {
  const { db, ephemeral, settings } = call.services;
  const deepLink = checkRedirect('callback', call.body.callback, settings);
  const ref = REVERSE_LOGIN.refOf(call);
  const reverseLogin = await requireCode<ReverseLogin>(ephemeral, ref);
  const parentSession = await findParentSession(db, reverseLogin);
  if (!parentSession) {
    if (reverseLogin.state !== 'redeemed') await advanceReverseLogin(call.services, ref, { type: 'cancel' });
    throw refusalProblem(EXPIRED);
  }

  const cookieName = ownCookieName(call, PHONE_COOKIE);
  const { phone_token } = call.body;
  const token = phone_token ?? readCookie(call.headers, cookieName) ?? randomToken();
  const tokenHash = hashToken(token);
  // The phone repeats its request while it waits, and nothing about it needs to be found out again.
  if (reverseLogin.state === 'requested' && reverseLogin.phone.tokenHash === tokenHash) {
    return stillWaiting(reverseLogin.phone);
  }
  const own = await findSession(call);
  const isThatUser = own?.user_id === parentSession.user_id;
  const phone = {
    tokenHash,
    device: deviceOrApp(call.headers, phone_token ? settings.config.scanner_app?.name : undefined),
    address: call.address,
    ownSessionId: own?.id,
    // A phone that is paired again gets a new session, and with it another chance to add a passkey.
    keepsSession: isThatUser && (!reverseLogin.pair || can(own.via, 'manage')),
    stranger: isThatUser ? undefined : distanceFrom(call, reverseLogin),
  };
  const event = { type: 'redeem', phone } as const;
  const next = stepReverseLogin(reverseLogin, event, Date.now());
  if ('refused' in next) throw refusalProblem(next, reverseLogin);
  const farFrom = phone.keepsSession ? [] : await requireProximity(call, ref, reverseLogin);

  if (next.state === 'requested') {
    if (!phone_token) setCookie(call, cookieName, token, PHONE_COOKIE_SECONDS);
    await advanceReverseLogin(call.services, ref, event);
    return stillWaiting(phone);
  }
  const webhook = sceneWebhook(call.services, reverseLogin, parentSession, phone);
  if (own && phone.keepsSession) {
    await webhook.write(db, own.id);
    await webhook.sendIf(advanceReverseLogin(call.services, ref, event));
  } else await redeemForNewSession(call, ref, reverseLogin, event, parentSession, webhook, farFrom);
  return json({ redirect: reverseLogin.callback ?? deepLink ?? '/account' });
}
