import { advance, type CodeRef } from '@/lib/core/qr-codes/records';
import type { CodeKind } from '@/lib/core/qr-codes/status';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import { UNDO_WINDOW_MS } from '@/lib/core/session/undo-window';
import { secondsUntil } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { HandoverView } from '@/lib/shared/api-types';
import { alwaysAsks, awaitsResult, type ReverseLogin, type ReverseLoginEvent, stepReverseLogin } from './protocol';

/** An authCode opens a session by itself, so the stores only ever see its hash. */
export function reverseLoginRef(authCode = ''): CodeRef {
  return refOfKey(hashToken(authCode));
}

export const refOfKey = (key: string): CodeRef => ({ kind: 'reverse', id: `reverse-login:${key}`, key });

export const undoEndsAt = ({ redeemedAt, expiresAt }: ReverseLogin): number =>
  redeemedAt === undefined ? expiresAt : redeemedAt + UNDO_WINDOW_MS;

export function reverseLoginView(reverseLogin: ReverseLogin): HandoverView {
  const view = {
    state: reverseLogin.state,
    version: reverseLogin.version,
    expires_in: secondsUntil(reverseLogin.expiresAt),
  };
  if (reverseLogin.state === 'waiting') return { ...view, too_far: reverseLogin.tooFar };
  if (!('phone' in reverseLogin)) return view;
  const { device, address, keepsSession, stranger } = reverseLogin.phone;
  const taken = { ...view, phone: { device, address }, kept_session: keepsSession };
  if (reverseLogin.state === 'requested') {
    return {
      ...taken,
      low_risk: !alwaysAsks(reverseLogin) && stranger === 'other_network',
      other_country: stranger === 'other_country' || undefined,
    };
  }
  if (reverseLogin.state !== 'redeemed' || !reverseLogin.reporter) return taken;
  const undo_expires_in = secondsUntil(undoEndsAt(reverseLogin));
  return { ...taken, awaits_result: awaitsResult(reverseLogin), result: reverseLogin.result, undo_expires_in };
}

export const REVERSE_LOGIN: CodeKind<ReverseLogin> = {
  refOf: ({ params }) => reverseLoginRef(params.auth_code),
  view: reverseLoginView,
  isFinal: (code) => code.state === 'cancelled' || (code.state === 'redeemed' && !awaitsResult(code)),
  viewOfSpent: ({ device, address }) => ({ state: 'redeemed', phone: { device, address }, kept_session: false }),
};

export async function advanceReverseLogin(
  services: Services,
  ref: CodeRef,
  event: ReverseLoginEvent,
): Promise<ReverseLogin> {
  return (await advance<ReverseLogin>(services, ref, (reverseLogin, now) => stepReverseLogin(reverseLogin, event, now)))
    .code;
}

/** The session that shows the code, unless it has ended or all sessions have been revoked since. */
export async function findParentSession(
  db: Database,
  { parent: parentSession }: ReverseLogin,
): Promise<Session | undefined> {
  const session = await findActiveSession(db, 'id', parentSession.sessionId);
  return session?.user.revocations === parentSession.revocations ? session : undefined;
}
