import { useEffect, useState } from 'react';
import { keepSession, reloadForSession } from '@/lib/browser/session';
import type { SessionView } from '@/lib/shared/api-types';

/** The page's session, kept renewed. When it ends or turns into another, the server decides what to show. */
export function useSession(initial: SessionView): [SessionView, (session: SessionView) => void] {
  const [session, setSession] = useState(initial);
  useEffect(
    () =>
      keepSession({
        nextRefreshTime: initial.next_refresh_time,
        onSession: (view) => (view.user.id === initial.user.id ? setSession(view) : location.reload()),
        onSignedOut: reloadForSession,
      }),
    [initial],
  );
  return [session, setSession];
}
