import type { z } from 'zod';
import { Problem } from '@/lib/base/problem';
import { randomToken } from '@/lib/base/tokens';
import type { NewHandover } from '@/lib/base/wire';
import { wrongState } from '@/lib/codes/code';
import { admitCode } from '@/lib/codes/admit';
import { withQrImage } from '@/lib/codes/qr-image';
import { createCode, refusalProblem } from '@/lib/codes/records';
import { pollStatus, requireOwnCode, streamStatus } from '@/lib/codes/status';
import { readBody } from '@/lib/http/body';
import { corsRoute } from '@/lib/http/cors';
import { checkRedirect } from '@/lib/http/redirects';
import { json } from '@/lib/http/respond';
import type { Route } from '@/lib/http/route';
import { localeOf } from '@/lib/http/locale';
import { requireGiver } from '@/lib/oauth/access-token';
import { revokeSessions } from '@/lib/session/end';
import { findLiveSession } from '@/lib/session/sessions';
import type { Scene } from '@/lib/settings/config-schema';
import type { Settings } from '@/lib/settings/settings';
import { advanceHandover, HANDOVER, handoverRef, handoverView } from './handovers';
import type { Handover } from './protocol';
import { requireScene, sceneView, withParams } from './scenes';
import { createBody } from './schemas';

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

export const createHandover = corsRoute(async (call) => {
  const { id, device, user } = await requireGiver(call);
  const { settings } = call.services;
  const body = await readBody(call.request, createBody);
  const sceneName = body.scene || undefined;
  const scene = sceneName === undefined ? undefined : requireScene(settings.config, sceneName);
  const callback = callbackOf(body, scene, settings);

  const { secret, basics } = await admitCode(call, settings.REVERSE_TTL_SECONDS);
  const authCode = randomToken();
  const ref = handoverRef(authCode);
  const handover: Handover = {
    ...basics,
    state: 'waiting',
    key: ref.key,
    giver: { sessionId: id, userId: user.id, device, remedies: user.remedies },
    // A caller may ask for the screen's approval, but cannot waive one that the scene demands.
    confirm: Boolean(body.confirm || scene?.confirm),
    callback,
    scene: sceneName,
  };
  await createCode(call.services, ref, handover);
  const created: NewHandover = {
    ...handoverView(handover),
    auth_code: authCode,
    secret,
    qr_url: `${settings.PUBLIC_URL}/reverse/${authCode}`,
    scene: sceneName && scene ? sceneView(sceneName, scene, localeOf(call.headers)) : undefined,
  };
  return json(withQrImage(created, body.image), 201);
});

export const pollHandover = corsRoute((call) => pollStatus(HANDOVER, call));

export const streamHandover = corsRoute((call) => streamStatus(HANDOVER, call));

function answerRoute(type: 'approve' | 'cancel'): Route {
  return corsRoute(async (call) => {
    const ref = HANDOVER.refOf(call);
    await requireOwnCode(call, ref);
    return json(handoverView(await advanceHandover(call.services, ref, { type })));
  });
}

export const approveHandover = answerRoute('approve');

export const cancelHandover = answerRoute('cancel');

/** "Not you? Sign it out": ends the session that this code opened, and no other. */
export const revokeHandover = corsRoute(async (call) => {
  const { db } = call.services;
  const handover = await requireOwnCode<Handover>(call, HANDOVER.refOf(call));
  if (handover.state !== 'redeemed') throw refusalProblem(wrongState(handover), handover);
  if (handover.phone.keepsSession) {
    throw new Problem('forbidden', 'That phone was signed in before. Sign it out from the account page.');
  }
  const session = await findLiveSession(db, 'code_id', handover.key);
  if (session) await revokeSessions(db, session.user_id, { only: session.id }, 'revoked');
  return json(handoverView(handover));
});
