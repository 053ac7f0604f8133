import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { historyAt, type NetworkHistory, type Visitor } from '@/lib/core/session/familiar-networks';
import type { Call } from '@/lib/platform/http/context';
import { describeDevice } from '@/lib/platform/http/device';
import type { Login } from './protocol';
import { isNearScreen, screenSeenBy } from './proximity';

/** How a screen stands to the phone that has scanned it. */
export interface Situation {
  screen: Visitor;
  sameNetwork: boolean;
  /** Read once, and only if asked for. */
  history: () => Promise<NetworkHistory>;
}

export function situationOf(call: Call<ApprovingUser>, { screen: opened }: Login): Situation {
  const screen = { ...screenSeenBy(call, opened), device: describeDevice(opened.userAgent) };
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
