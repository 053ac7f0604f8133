import type { ReactNode } from 'react';
import type { Profile } from '@/lib/shared/api-types';

/** Always beside the nick, so it has no text of its own. */
export function Avatar({ user, size }: { user: Profile; size: number }): ReactNode {
  return (
    <img referrerPolicy="no-referrer" className="avatar" src={user.avatar_url} alt="" width={size} height={size} />
  );
}
