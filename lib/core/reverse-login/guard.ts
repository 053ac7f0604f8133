import { findToken, presentedToken } from '@/lib/core/oauth/tokens/tokens';
import { requireSession } from '@/lib/core/session/authentication/authenticate';
import { SESSION_SCHEME } from '@/lib/core/session/authentication/guards';
import { authorize } from '@/lib/core/session/authorize';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import { readBody } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { bearerScheme, type SessionGuard } from '@/lib/platform/http/route';
import { findApp } from '@/lib/platform/settings/apps';
import type { SessionAction } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { isPublicScene } from './scenes';
import { createBody } from './schemas';

async function requireReverseLoginSession(context: Call, action: SessionAction): Promise<Session> {
  const given = await presentedToken(context);
  if (!given) return requireSession(context, action);
  const { db } = context.services;
  const found = await findToken(context.services, 'AccessToken', given.token, given.jkt);
  const session = found && (await findActiveSession(db, 'id', found.session.id));
  // Asked again, so that the session's count of revocations is from a time when the token was good.
  if (!session || !(await findToken(context.services, 'AccessToken', given.token, given.jkt))) {
    throw new Problem('unauthenticated', 'The access token is unknown, expired or revoked, or needs a DPoP proof.');
  }
  // A reverse login opens a session that works for every app, so one app's token is not enough by itself.
  const app = findApp(context.services.settings, found.payload.clientId);
  if (!app?.reverse) {
    throw new Problem(
      'forbidden',
      'This app may not start reverse logins: set "reverse: true" for it in scanpass.yaml or the console.',
    );
  }
  authorize(session, action, context.services.settings);
  // The code is this app's, whichever one the session began for.
  return { ...session, client_id: app.client_id };
}

/** The session that may start a reverse login: by its cookie, or by the access token of an app that is allowed to. A public scene needs none. */
export const MAY_CREATE_REVERSE_LOGIN: SessionGuard<Session | undefined> = {
  schemes: { ...SESSION_SCHEME, accessToken: bearerScheme('The OAuth access token of an app with `reverse: true`') },
  async admit(call, action) {
    const body = await readBody(call.request, createBody).catch(() => undefined);
    const isPublic = body?.sign_in === false || isPublicScene(call.services.settings.config, body?.scene);
    return isPublic ? undefined : requireReverseLoginSession(call, action);
  },
};
