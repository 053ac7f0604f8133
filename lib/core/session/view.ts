import { secondsUntil } from '@/lib/platform/base/time';
import type { RequestContext } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Located, Profile, SessionView } from '@/lib/shared/api-types';
import type { Session } from './sessions';
import { renewalDueAt } from './sessions';

export function profileOf({ nick, avatar }: Pick<Session['user'], 'nick' | 'avatar'>, settings: Settings): Profile {
  return { nick, avatar_url: avatar.startsWith('/') ? settings.PUBLIC_URL + avatar : avatar };
}

export function expiresIn({ expires_at }: Pick<Session, 'expires_at'>): number | undefined {
  return expires_at === null ? undefined : secondsUntil(expires_at);
}

export function locatedAt({ services, headers }: RequestContext, address: string): Located {
  const found = services.places.locate(address, localeOf(headers));
  return { place: found?.place, place_name: found?.name };
}

export function sessionView(session: Session, settings: Settings): SessionView {
  return {
    user: { id: session.user.id, ...profileOf(session.user, settings) },
    via: session.via,
    next_refresh_time: secondsUntil(Math.min(renewalDueAt(session, settings), session.expires_at ?? Infinity)),
    expires_in: expiresIn(session),
  };
}
