// When approving a login takes re-authentication, so that a stolen cookie lets no screen in.

import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { usablePasskeys } from '@/lib/core/passkeys/passkeys';
import { may } from '@/lib/core/session/authorize';
import { historyAt, type NetworkHistory, type Visitor } from '@/lib/core/session/familiar-networks';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Settings } from '@/lib/platform/settings/settings';
import { deviceOfScreen } from './logins';
import type { Login } from './protocol';
import { isNearScreen, screenSeenBy } from './proximity';

/** A page has no route, and so no Call. */
export type PhoneRequest = RequestContext & { caller: ApprovingUser };

/** How a screen stands to the phone that has scanned it. */
export interface Situation {
  screen: Visitor;
  sameNetwork: boolean;
  /** Read once, and only if asked for. */
  history: () => Promise<NetworkHistory>;
}

export function situationOf(call: PhoneRequest, login: Login): Situation {
  const screen = { ...screenSeenBy(call, login.screen), device: deviceOfScreen(call.services.settings, login) };
  let history: Promise<NetworkHistory> | undefined;
  return {
    screen,
    sameNetwork: isNearScreen(call, screen),
    history: () => (history ??= historyAt(call.services, call.caller.user.id, screen)),
  };
}

/** For a program that does not ask its user. */
export async function staysUnasked({ sameNetwork, history }: Situation): Promise<boolean> {
  const { familiar, stay = true } = await history();
  return stay && (sameNetwork || familiar);
}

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
export async function lacksReauthentication(call: PhoneRequest, { sameNetwork, history }: Situation): Promise<boolean> {
  const { session, user } = call.caller;
  const { settings } = call.services;
  if (!session || settings.APPROVAL_CHECK === 'never' || may(session, 'approve_with_check', settings)) return false;
  const hasPasskey = (await usablePasskeys(call.services, user.id)).length > 0;
  const familiar = hasPasskey && (await history()).familiar;
  return needsReauthentication(settings.APPROVAL_CHECK, { hasPasskey, sameNetwork, familiar });
}
