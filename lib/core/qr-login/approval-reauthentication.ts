// When approving a login takes re-authentication, so that a stolen cookie lets no screen in.

import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { usablePasskeys } from '@/lib/core/passkeys/passkeys';
import { may } from '@/lib/core/session/authorize';
import type { Call } from '@/lib/platform/http/context';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Situation } from './situation';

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
export async function lacksReauthentication(
  call: Call<ApprovingUser>,
  { sameNetwork, history }: Situation,
): Promise<boolean> {
  const { session, user } = call.caller;
  const { settings } = call.services;
  if (!session || settings.APPROVAL_CHECK === 'never' || may(session, 'approve_with_check', settings)) return false;
  const hasPasskey = (await usablePasskeys(call.services, user.id)).length > 0;
  const familiar = hasPasskey && (await history()).familiar;
  return needsReauthentication(settings.APPROVAL_CHECK, { hasPasskey, sameNetwork, familiar });
}
