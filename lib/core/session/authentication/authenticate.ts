import { recordEvent } from '@/lib/core/events/record';
import { revoke } from '@/lib/core/revocation/revoke';
import { authorize } from '@/lib/core/session/authorize';
import { readSessionCookie, setSessionCookie } from '@/lib/core/session/cookie';
import { cookieStatusOf, type CookieVersion, raise, use } from '@/lib/core/session/cookie-rotation';
import { isNewUse, recordLastUse } from '@/lib/core/session/last-use';
import { asSession, unauthenticated } from '@/lib/core/session/locks';
import {
  findActiveSessionBatched,
  generationsOf,
  hasIdled,
  isDue,
  type Renewal,
  saveGenerations,
  type Session,
} from '@/lib/core/session/sessions';
import type { RequestContext } from '@/lib/platform/http/context';
import { checkOrigin } from '@/lib/platform/http/origin';
import type { Services } from '@/lib/platform/services/services';
import type { SessionAction } from '@/lib/shared/permissions';

export interface CurrentSession extends Session {
  /** Of the cookie that came with the request. */
  stamp: CookieVersion;
}

async function endAsCopied({ id, services, address }: RequestContext, session: Session): Promise<void> {
  const revocation = { action: 'sign_out_device', sessionId: session.id, reason: 'cookie_reused' } as const;
  if (!(await revoke(services, session.user_id, revocation)).session) return;
  await recordEvent(services, 'cookie_reused', { userId: session.user_id, device: session.device, address });
  services.log.warn(
    { request_id: id, user: session.user_id, address },
    'An old session cookie was replayed; the session has ended',
  );
}

/** The session behind the cookie. A browser that missed its new cookie is sent another. */
export async function findSession(
  context: RequestContext,
  renewal: Renewal = 'never',
): Promise<CurrentSession | undefined> {
  const { db, settings } = context.services;
  const cookie = await readSessionCookie(context);
  const session = cookie && (await findActiveSessionBatched(db, cookie.id));
  if (!session || hasIdled(session)) return undefined;

  const now = Date.now();
  const graceMs = settings.REFRESH_GRACE_SECONDS * 1000;
  const before = generationsOf(session);
  const status = cookieStatusOf(before, cookie, now, context.address);
  if (status === 'copied') await endAsCopied(context, session);
  if (status === 'copied' || status === 'void') return undefined;

  const current = status === 'current';
  // Sealing the old generation anew could overwrite the cookie that a parallel renewal brings.
  const renews = current && isDue(session, settings, cookie.isOutdated ? 'nearly-due' : renewal);
  const used = current ? use(before, cookie, now + graceMs) : before;
  const after = renews ? raise(used, cookie, now, graceMs) : used;
  const handsOut = renews || status === 'behind';
  // Renewal counts from the last cookie sent, so that all of them have arrived before one branch is chosen.
  const saved =
    handsOut || after !== before
      ? await saveGenerations(db, session, after, handsOut ? now : session.renewed_at)
      : session;
  if (!saved) return findSession(context, renewal);

  if (isNewUse(session, context.address)) await recordLastUse(context.services, session, context.address);
  if (handsOut) await setSessionCookie(context, saved);
  else if (current && cookie.isOutdated) {
    await setSessionCookie(context, { ...session, ...cookie }, cookie.branch);
  }
  return Object.assign(saved, { stamp: cookie });
}

export async function requireSession(
  context: RequestContext,
  action: SessionAction,
  renewal?: Renewal,
): Promise<CurrentSession> {
  checkOrigin(context);
  const session = await findSession(context, renewal);
  if (!session) throw unauthenticated();
  authorize(session, action, context.services.settings);
  return session;
}

export async function recordReauthentication(services: Services, session: Session, credential?: string): Promise<void> {
  await asSession(services, session, ({ db }) =>
    db.updateTable('sessions').set({ checked_at: Date.now(), credential }).where('id', '=', session.id).execute(),
  );
}
