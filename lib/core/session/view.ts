import { secondsUntil } from '@/lib/platform/base/time';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Profile, SessionView } from '@/lib/shared/wire';
import { renewalDueAt } from './renew';
import type { Session } from './sessions';

export function profileOf({ nick, avatar }: Session['user'], settings: Settings): Profile {
  return { nick, avatar_url: avatar.startsWith('/') ? settings.PUBLIC_URL + avatar : avatar };
}

export function sessionView(session: Session, settings: Settings): SessionView {
  return {
    user: { id: session.user.id, ...profileOf(session.user, settings) },
    via: session.via,
    next_refresh_time: secondsUntil(renewalDueAt(session, settings)),
  };
}
