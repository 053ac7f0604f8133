import type { z } from 'zod';
import { requireGiver } from '@/lib/core/apps/access-token';
import { admitCode } from '@/lib/core/codes/admit';
import { wrongState } from '@/lib/core/codes/code';
import { withQrImage } from '@/lib/core/codes/qr-image';
import { createCode, refusalProblem } from '@/lib/core/codes/records';
import { pollStatus, requireOwnCode, streamStatus } from '@/lib/core/codes/status';
import { revokeSessions } from '@/lib/core/session/end';
import { findLiveSession } from '@/lib/core/session/sessions';
import { randomToken } from '@/lib/platform/base/tokens';
import { readBody } from '@/lib/platform/http/body';
import { corsRoute } from '@/lib/platform/http/cors';
import { localeOf } from '@/lib/platform/http/locale';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { json } from '@/lib/platform/http/respond';
import type { Route } from '@/lib/platform/http/route';
import type { Scene } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { Problem } from '@/lib/shared/problem';
import type { NewHandover } from '@/lib/shared/wire';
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
