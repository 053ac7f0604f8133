// When approving a login takes re-authentication, so that a stolen cookie lets no screen in.

import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { usablePasskeys } from '@/lib/core/passkeys/passkeys';
import { may } from '@/lib/core/session/authorize';
import { isFamiliar } from '@/lib/core/session/familiar-networks';
import type { Call } from '@/lib/platform/http/context';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Login } from './protocol';
import { isNearScreen } from './proximity';

interface Circumstances {
  hasPasskey: boolean;
  sameNetwork: boolean;
  familiar: boolean;
}

/** A thief's own screen is on the thief's own network, so being near counts only where the account has signed in before. */
export function needsReauthentication(
  policy: Settings['APPROVAL_CHECK'],
  { hasPasskey, sameNetwork, familiar }: Circumstances,
): boolean {
  return policy === 'always' || (policy === 'other-network' && hasPasskey && !(sameNetwork && familiar));
}

/** An app's token stands alone, and cannot re-authenticate. */
export async function lacksReauthentication(call: Call<ApprovingUser>, screen: Login['screen']): Promise<boolean> {
  const { session, user } = call.caller;
  const { db, settings } = call.services;
  if (!session || settings.APPROVAL_CHECK === 'never') return false;
  const hasPasskey = (await usablePasskeys(call.services, user.id)).length > 0;
  const circumstances = {
    hasPasskey,
    sameNetwork: hasPasskey && isNearScreen(call, screen),
    familiar: hasPasskey && (await isFamiliar(db, settings, user.id, screen.address)),
  };
  return needsReauthentication(settings.APPROVAL_CHECK, circumstances) && !may(session, 'approve_with_check', settings);
}
