import type { z } from 'zod';
import { entryProblem } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { type FarFrom, farFromOf, isTooFar, whereaboutsOf } from '@/lib/core/networks/networks';
import { EXPIRED } from '@/lib/core/qr-codes/code';
import { advance, type CodeRef, findCode, refusalProblem } from '@/lib/core/qr-codes/records';
import { farFromStep, isInOtherCountry, isNearScreen } from '@/lib/core/qr-login/proximity';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { createSessionFromCode, signInBrowser } from '@/lib/core/session/authentication/create-session';
import { closeSession } from '@/lib/core/session/end';
import { authTimeOf, findActiveSession, type Session } from '@/lib/core/session/sessions';
import {
  isInUndoWindow,
  type KeptOfCode,
  mayHandOutAgain,
  type Opened,
  sessionOfCode,
} from '@/lib/core/session/undo-window';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import { type Call, queryOf, type RequestContext } from '@/lib/platform/http/context';
import { ownCookieName, readCookie, setCookie } from '@/lib/platform/http/cookies';
import { deviceOf, deviceOrApp } from '@/lib/platform/http/device';
import { withQuery } from '@/lib/platform/http/page-links';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, json, seeOther } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import type { PhoneView } from '@/lib/shared/api-types';
import { can } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { type Phone, type ReverseLogin, type ReverseLoginEvent, stepReverseLogin } from './protocol';
import { advanceReverseLogin, findParentSession, REVERSE_LOGIN } from './reverse-logins';
import { withoutReference } from './scene-results';
import { sceneWebhook, type SceneWebhook } from './scene-webhook';
import type { redeemBody } from './schemas';

const PHONE_COOKIE = 'scanpass_phone';

type Redeemed = { redirect: string } | { state: 'requested'; phone: PhoneView };

const stillWaiting = ({ device, address }: Phone): Redeemed => ({ state: 'requested', phone: { device, address } });

const phoneTokenOf = (context: RequestContext): string | undefined =>
  readCookie(context.headers, ownCookieName(context, PHONE_COOKIE));

/** The page sets it, so that the phone is known again even if its first answer is lost. It ends with the browser, as a short session's does. */
export function keepPhoneToken(context: RequestContext, token = phoneTokenOf(context) ?? randomToken()): void {
  setCookie(context, ownCookieName(context, PHONE_COOKIE), token, undefined);
}

export function isThisPhone(context: RequestContext, tokenHash: string | undefined): boolean {
  const token = phoneTokenOf(context);
  return token !== undefined && hashToken(token) === tokenHash;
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
async function openSession(
  call: Call,
  { key, secretHash, parent, pair }: ReverseLogin,
  screen: Session,
  code: KeptOfCode,
  opening: { farFrom: FarFrom; alongside: SceneWebhook['write'] },
): Promise<Session> {
  const session = await createSessionFromCode(call, {
    via: pair ? 'paired' : 'reverse',
    codeId: key,
    code: { secretHash, ...code },
    userId: parent.userId,
    parent,
    authTime: authTimeOf(screen),
    expiresAt: screen.expires_at,
    askedFrom: screen.asked_from,
    ...opening,
  });
  const isOwn =
    session && (session.isNew || (await sessionOfCode(call.services.db, key))?.code.phoneHash === code.phoneHash);
  if (!isOwn) throw refusalProblem(EXPIRED);
  return session;
}

/** For the phone that redeemed the code, and may have lost the answer. */
async function repeatAnswer(call: Call, opened: Opened, reverseLogin?: ReverseLogin): Promise<Redeemed> {
  const session = isInUndoWindow(opened) && (await findActiveSession(call.services.db, 'id', opened.id));
  const hasIt = session && (await findSession(call))?.id === session.id;
  if (!opened.isActive) {
    throw new Problem('expired', 'The session that this code opened has ended.', { state: 'signed_out' });
  }
  if (!session || !(hasIt || mayHandOutAgain(opened))) throw refusalProblem(EXPIRED);
  if (!hasIt) await signInBrowser(call, session);
  return { redirect: reverseLogin?.callback ?? opened.code.callback ?? '/account' };
}

async function redeem(call: Call, { callback, phone_token }: z.output<typeof redeemBody>): Promise<Redeemed> {
  const { db, ephemeral, settings } = call.services;
  const deepLink = checkRedirect('callback', callback, settings);
  const ref = REVERSE_LOGIN.refOf(call);
  const token = phone_token ?? phoneTokenOf(call) ?? randomToken();
  const tokenHash = hashToken(token);
  const reverseLogin = await findCode<ReverseLogin>(ephemeral, ref);
  const redirect = reverseLogin?.callback ?? deepLink ?? '/account';
  if (!reverseLogin || reverseLogin.state === 'redeemed') {
    const opened = await sessionOfCode(db, ref.key);
    if (opened?.code.phoneHash === tokenHash) return repeatAnswer(call, opened, reverseLogin);
    const isOwn = reverseLogin?.phone.tokenHash === tokenHash;
    if (isOwn && (await findSession(call))?.user_id === reverseLogin.parent.userId) return { redirect };
    throw refusalProblem(EXPIRED, reverseLogin);
  }
  const parentSession = await findParentSession(db, reverseLogin);
  if (!parentSession) {
    await advanceReverseLogin(call.services, ref, { type: 'cancel' });
    throw refusalProblem(EXPIRED);
  }
  // The phone repeats its request while it waits, and nothing about it needs to be found out again.
  if (reverseLogin.state === 'requested' && reverseLogin.phone.tokenHash === tokenHash) {
    return stillWaiting(reverseLogin.phone);
  }
  const own = await findSession(call);
  const isThatUser = own?.user_id === parentSession.user_id;
  const phone = {
    tokenHash,
    device: deviceOrApp(deviceOf(call.headers), phone_token ? settings.config.scanner_app?.name : undefined),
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
    if (!phone_token) keepPhoneToken(call, token);
    await advanceReverseLogin(call.services, ref, event);
    return stillWaiting(phone);
  }
  const webhook = sceneWebhook(call.services, reverseLogin, parentSession, phone);
  if (own && phone.keepsSession) {
    await webhook.write(db, own.id);
    await webhook.sendIf(spend(call, ref, event));
    return { redirect };
  }
  const opening = { farFrom: [...farFromOf(parentSession), ...farFrom], alongside: webhook.write };
  const session = await openSession(
    call,
    reverseLogin,
    parentSession,
    { phoneHash: tokenHash, callback: withoutReference(redirect) },
    opening,
  );
  await webhook
    .sendIf(advanceReverseLogin(call.services, ref, event).then(() => true))
    .catch(async (error: unknown) => {
      await closeSession(call.services, session.id, 'revoked');
      throw error;
    });
  await signInBrowser(call, session);
  return { redirect };
}

/** Whether this request, and no twin of it, redeemed the code. */
async function spend({ services }: Call, ref: CodeRef, event: ReverseLoginEvent): Promise<boolean> {
  return (await advance<ReverseLogin>(services, ref, (code, now) => stepReverseLogin(code, event, now))).changed;
}

export async function redeemReverseLogin(call: Call<void, z.output<typeof redeemBody>>): Promise<HttpResponse> {
  const answer = await redeem(call, call.body);
  return json(answer, 'phone' in answer ? 202 : 200);
}

export const reversePage = ({ params }: Call): string => `/reverse/${encodeURIComponent(params.auth_code ?? '')}`;

export const deepLinkOf = ({ request }: Call): { callback?: string } => ({
  callback: queryOf(request).get('callback') ?? undefined,
});

export async function redeemByForm(call: Call): Promise<HttpResponse> {
  // A browser that has dropped that cookie would drop the session's too, and the code would be spent in vain.
  if (phoneTokenOf(call) === undefined) {
    throw new Problem('invalid_request', 'This browser sends no cookies.', { field: 'cookie' });
  }
  const answer = await redeem(call, deepLinkOf(call));
  // The page's policy lets no form lead to another site, so the page itself goes on.
  return seeOther(
    withQuery(reversePage(call), { ...deepLinkOf(call), continue: 'redirect' in answer ? '1' : undefined }),
  );
}
