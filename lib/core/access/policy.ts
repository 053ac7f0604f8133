// The one rule for entering an app. Every step of a login asks it, and each time anew, so that a change holds at once on
// every node. A screen can ask for a code without naming an app, so `networks` and `proximity` are asked of the session.

import { type FarFrom, isInRanges, isTooFar } from '@/lib/core/networks/networks';
import type { SessionRow } from '@/lib/platform/db/tables';
import type { App } from '@/lib/platform/settings/config-schema';
import { EVERYONE } from '@/lib/platform/settings/group-names';
import type { Settings } from '@/lib/platform/settings/settings';
import { Problem, type ProblemExtras } from '@/lib/shared/problem';

export type EntryRefusal = 'not_allowed' | 'untrusted_network' | 'too_far';

/** Where a session came from, or would come from. */
export interface Origin {
  /** The IP address of the screen whose code began it. */
  askedFrom?: string | null;
  farFrom: FarFrom;
}

/** Undefined when it may enter. With no app, it judges a login to Scanpass itself, and with no origin the account alone. */
export function entryRefusal(
  settings: Pick<Settings, 'PROXIMITY'>,
  app: App | undefined,
  groups: readonly string[],
  { askedFrom, farFrom }: Origin = { farFrom: [] },
): EntryRefusal | undefined {
  const { allow, networks } = app ?? {};
  if (allow && !allow.some((group) => group === EVERYONE || groups.includes(group))) return 'not_allowed';
  if (networks && askedFrom && !isInRanges(networks, askedFrom)) return 'untrusted_network';
  return isTooFar(settings, app, farFrom) ? 'too_far' : undefined;
}

/**
 * `max_devices` refuses nobody, or a lost TV would hold its place for good. Of the other sessions that have the app's
 * tokens, these make room for the one that enters, the least recently used first.
 */
export function displacedBy<Holder extends Pick<SessionRow, 'last_used_at' | 'created_at'>>(
  { max_devices = Infinity }: App,
  others: Holder[],
): Holder[] {
  const byUse = [...others].sort((a, b) => a.last_used_at - b.last_used_at || a.created_at - b.created_at);
  return byUse.slice(0, Math.max(0, others.length + 1 - max_devices));
}

export function entryProblem(refusal: EntryRefusal, app: App | undefined, extras?: ProblemExtras): Problem {
  const details = {
    not_allowed: `This account is in none of the groups that may use ${app?.name ?? 'that app'}.`,
    untrusted_network: 'This app takes QR logins only from its "networks". Behind a proxy, that needs TRUST_PROXY.',
    too_far:
      'This login needs both devices on one network, as does any login or pairing that led to it. ' +
      'Join the same Wi-Fi, or sign in directly, as with a passkey. Behind a proxy, this needs TRUST_PROXY.',
  };
  return new Problem(refusal, details[refusal], extras);
}
