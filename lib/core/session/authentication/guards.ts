import { authorize } from '@/lib/core/session/authorize';
import { SESSION_COOKIE } from '@/lib/core/session/cookie';
import type { Renewal } from '@/lib/core/session/sessions';
import type { Call } from '@/lib/platform/http/context';
import { checkOrigin } from '@/lib/platform/http/origin';
import type { SessionGuard } from '@/lib/platform/http/route';
import type { SessionAction } from '@/lib/shared/permissions';
import { type CurrentSession, findSession, requireSession } from './authenticate';

export const SESSION_SCHEME = {
  session: {
    type: 'apiKey',
    in: 'cookie',
    name: SESSION_COOKIE,
    description: `On https, its name is __Host-${SESSION_COOKIE}`,
  },
};

export const SIGNED_IN: SessionGuard<CurrentSession> = { schemes: SESSION_SCHEME, admit: requireSession };

/** Also renews a cookie that is nearly due. */
export const RENEWING: SessionGuard<CurrentSession> = {
  schemes: SESSION_SCHEME,
  admit: (call, action) => requireSession(call, action, 'nearly-due'),
};

async function sessionIfAny(call: Call, action: SessionAction, renewal?: Renewal): Promise<CurrentSession | undefined> {
  const session = await findSession(call, renewal);
  if (session) authorize(session, action, call.services.settings);
  return session;
}

export const MAYBE_SIGNED_IN: SessionGuard<CurrentSession | undefined> = {
  schemes: SESSION_SCHEME,
  admit(call, action) {
    checkOrigin(call);
    return sessionIfAny(call, action);
  },
};

/** For a page, which anyone may open, and which renews a cookie as the middleware does for Next's pages. */
export const VISITOR: SessionGuard<CurrentSession | undefined> = {
  schemes: {},
  admit: (call, action) => sessionIfAny(call, action, 'due'),
};
