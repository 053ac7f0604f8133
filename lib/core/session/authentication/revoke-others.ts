import { unlessLastAdmin } from '@/lib/core/groups/admins';
import { type Revocation, revoke } from '@/lib/core/revocation/revoke';
import { setSessionCookie } from '@/lib/core/session/cookie';
import type { CutOff } from '@/lib/core/session/cookie-rotation';
import { asSession } from '@/lib/core/session/locks';
import { findActiveSession } from '@/lib/core/session/sessions';
import type { Call } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import type { CurrentSession } from './authenticate';

/** Revokes from one of the account's own browsers, which gets a new cookie: the one that was stolen may be its own. */
export async function revokeOthers(
  call: Call<CurrentSession>,
  { isOwner, retryFrom, ...revocation }: Omit<Revocation, 'current'> & Omit<CutOff, 'stamp'>,
  alongside: (stores: Stores) => Promise<void>,
): Promise<void> {
  const { id, user_id, stamp } = call.caller;
  const renewed = await asSession(call.services, call.caller, async (stores) => {
    const current = { id, cutOff: { stamp, isOwner, retryFrom } };
    // A provider that is not kept takes its groups along.
    await unlessLastAdmin(stores.db, stores.settings.config, user_id, () =>
      revoke(stores, user_id, { ...revocation, current }),
    );
    await alongside(stores);
    return findActiveSession(stores.db, 'id', id);
  });
  if (renewed) await setSessionCookie(call, renewed);
}
