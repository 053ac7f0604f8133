import type { z } from 'zod';
import { whereaboutsOf } from '@/lib/core/networks/networks';
import { EXPIRED, wrongState } from '@/lib/core/qr-codes/code';
import { withQrImage } from '@/lib/core/qr-codes/qr-image';
import { createCode, refusalProblem, startCode } from '@/lib/core/qr-codes/records';
import type { Spent } from '@/lib/core/qr-codes/status';
import { isSpent, pollStatus, viewOf } from '@/lib/core/qr-codes/status';
import { undo } from '@/lib/core/revocation/undo';
import { authorize } from '@/lib/core/session/authorize';
import type { Session } from '@/lib/core/session/sessions';
import { isInUndoWindow, sessionOfCode } from '@/lib/core/session/undo-window';
import { randomToken } from '@/lib/platform/base/tokens';
import { type Call } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { localeOf } from '@/lib/platform/http/locale';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import type { Scene } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import type { NewHandover } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import type { ReverseLogin } from './protocol';
import { publicSceneView } from './public-scenes';
import {
  advanceReverseLogin,
  findParentSession,
  REVERSE_LOGIN,
  reverseLoginRef,
  reverseLoginView,
} from './reverse-logins';
import { newReference } from './scene-results';
import { requireOpenScene, sceneView, withParams } from './scenes';
import type { createBody } from './schemas';

function callbackOf(
  body: z.output<typeof createBody>,
  scene: Scene | undefined,
  settings: Settings,
): string | undefined {
  const base = checkRedirect('callback', body.callback, settings) ?? scene?.callback;
  if (base !== undefined) {
    // Declaring a scene allows its callback, for that scene alone.
    const callbacks = URL.canParse(base) ? [base] : [];
    return checkRedirect('callback', withParams(base, body.params ?? {}), { ...settings, config: { callbacks } });
  }
  if (body.params) throw new Problem('invalid_request', 'params needs a scene or a callback.', { field: 'params' });
  return undefined;
}

function requireMayPair(call: Call<Session>): void {
  if (/^(Bearer|DPoP) /i.test(call.headers.get('authorization') ?? '')) {
    throw new Problem('forbidden', "An app's token may not pair a phone.");
  }
  authorize(call.caller, 'change_credentials', call.services.settings);
}

async function createReverseLogin(call: Call<Session, z.output<typeof createBody>>): Promise<HttpResponse> {
  const { id, device, user, client_id } = call.caller;
  const { settings } = call.services;
  const { body } = call;
  if (body.pair) requireMayPair(call);
  const sceneName = body.scene || undefined;
  const scene = sceneName === undefined ? undefined : requireOpenScene(settings.config, sceneName);
  const callback = callbackOf(body, scene, settings);

  const { secret, basics } = await startCode(call, settings.REVERSE_TTL_SECONDS);
  const authCode = randomToken();
  const ref = reverseLoginRef(authCode);
  const [scanpass_ref, reporter] = scene?.result_from ? newReference(settings, ref.key, scene.result_from) : [];
  const reverseLogin: ReverseLogin = {
    ...basics,
    state: 'waiting',
    key: ref.key,
    parent: { sessionId: id, userId: user.id, device, revocations: user.revocations },
    screen: whereaboutsOf(call),
    // A caller may ask for the screen's approval, but cannot waive one that the scene demands.
    confirm: Boolean(body.confirm || scene?.confirm),
    pair: body.pair || undefined,
    callback: callback && scanpass_ref ? withParams(callback, { scanpass_ref }) : callback,
    reporter,
    scene: sceneName,
    params: body.params ?? undefined,
    clientId: client_id ?? undefined,
  };
  await createCode(call.services, ref, reverseLogin);
  const created: NewHandover = {
    ...reverseLoginView(reverseLogin),
    auth_code: authCode,
    secret,
    qr_url: `${settings.PUBLIC_URL}/reverse/${authCode}`,
    scene: sceneName && scene ? sceneView(sceneName, scene, localeOf(call.headers), settings.PUBLIC_URL) : undefined,
  };
  return json(withQrImage(created, body.image), 201);
}

export async function showCode(call: Call<Session | undefined, z.output<typeof createBody>>): Promise<HttpResponse> {
  const { caller, body } = call;
  if (caller) return createReverseLogin({ ...call, caller });
  call.isRoutine = true;
  await call.services.limits.charge('codesByAddress', rateLimitKeyOf(call.address));
  const field = (['callback', 'confirm', 'pair'] as const).find((name) => body[name]);
  if (field) throw new Problem('invalid_request', `${field} cannot be used with a public scene.`, { field });
  return json(publicSceneView(call, body.scene ?? '', body.params ?? undefined, body.image));
}

/** Also cancels a code whose session has ended, which nothing else would tell the screen. */
export async function pollReverseLogin(call: Call<ReverseLogin | Spent>): Promise<HttpResponse> {
  const { caller, services } = call;
  if (isSpent(caller) || caller.state === 'cancelled' || caller.state === 'redeemed') {
    return pollStatus(REVERSE_LOGIN, call);
  }
  return (await findParentSession(services.db, caller)) ? pollStatus(REVERSE_LOGIN, call) : answerPhone(call, 'cancel');
}

export async function answerPhone(call: Call<ReverseLogin | Spent>, type: 'approve' | 'cancel'): Promise<HttpResponse> {
  if (!isSpent(call.caller)) {
    return json(reverseLoginView(await advanceReverseLogin(call.services, REVERSE_LOGIN.refOf(call), { type })));
  }
  if (type === 'approve') return json(viewOf(REVERSE_LOGIN, call.caller));
  throw new Problem('wrong_state', 'That code is already redeemed.', { state: 'redeemed' });
}

/** "Not you? Sign it out": ends the session that this code opened, and whatever came of it. */
export async function revokeReverseLogin(call: Call<ReverseLogin | Spent>): Promise<HttpResponse> {
  const code = call.caller;
  if (!isSpent(code)) {
    if (code.state !== 'redeemed') throw refusalProblem(wrongState(code), code);
    if (code.phone.keepsSession) {
      throw new Problem('forbidden', 'That phone was signed in before. Sign it out from the account page.');
    }
  }
  const opened = await sessionOfCode(call.services.db, REVERSE_LOGIN.refOf(call).key);
  if (!opened || !isInUndoWindow(opened)) throw refusalProblem(EXPIRED);
  return json({ ...viewOf(REVERSE_LOGIN, code), taken_back: await undo(call, opened) });
}
