// The one place that says whether a session may do something now.

import { isRecent } from '@/lib/platform/base/clock';
import type { Settings } from '@/lib/platform/settings/settings';
import { can, type Permission, PERMISSIONS, type SessionAction } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { MISDATED, type Session } from './sessions';
import { UNDO_WINDOW_MS } from './undo-window';

/** What must happen first. */
export type NextStep = { next: 'sign_in' } | { next: 'wait'; seconds: number } | { next: 'reauthenticate' };

type Facts = Pick<Session, 'via' | 'created_at' | 'auth_time' | 'checked_at' | 'settles_at'>;
type Terms = Pick<Settings, 'CHECK_SECONDS'>;

/** Undefined when it may. */
export function decide(session: Facts, action: SessionAction, terms: Terms, now = Date.now()): NextStep | undefined {
  const { settled, reauthenticated, isNew }: Permission = PERMISSIONS[action];
  const { via, created_at, auth_time, checked_at, settles_at } = session;
  if (!can(via, action)) return { next: 'sign_in' };
  if (isNew && (auth_time === MISDATED || !isRecent(created_at, UNDO_WINDOW_MS, now))) return { next: 'sign_in' };
  const waitMs = (settles_at ?? 0) - now;
  if (settled && waitMs > 0) return { next: 'wait', seconds: Math.ceil(waitMs / 1000) };
  if (reauthenticated && !isRecent(checked_at ?? 0, terms.CHECK_SECONDS * 1000, now)) return { next: 'reauthenticate' };
  return undefined;
}

export const may = (session: Facts, action: SessionAction, terms: Terms): boolean => !decide(session, action, terms);

export function authorize(session: Facts, action: SessionAction, terms: Terms): void {
  const step = decide(session, action, terms);
  switch (step?.next) {
    case 'sign_in':
      throw new Problem(
        'sign_in_required',
        `A "${session.via}" session may not do this. Sign in on this device first.`,
      );
    case 'wait': {
      const detail = `This session came from a pairing that can be undone for ${step.seconds} more seconds. Wait, or use the device that paired it.`;
      throw new Problem('recently_paired', detail, { retryAfterSeconds: step.seconds });
    }
    case 'reauthenticate':
      throw new Problem('check_required', 'Re-authenticate at POST /api/session/check. Then repeat this.');
    case undefined:
  }
}
