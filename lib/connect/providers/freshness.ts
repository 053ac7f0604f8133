import type { Identity } from '@/lib/core/accounts/identities';
import { maxAgeOf } from '@/lib/platform/http/page-links';
import type { Flow } from './flows';

/** `auth_time` is in whole seconds, and by the provider's clock. */
const ALLOWANCE_MS = 5000;

/** When the user proved who they are, if the provider says. Throws when that is longer ago than the app allows. */
export function checkedAuthTime({ authTime }: Identity, { returnTo, startedAt }: Flow): number | undefined {
  if (authTime === undefined) return undefined;
  const maxAge = maxAgeOf(returnTo);
  const ageMs = startedAt - authTime;
  if (maxAge !== undefined && ageMs > maxAge * 1000 + ALLOWANCE_MS) {
    throw new Error(
      `The app asks for max_age=${maxAge}, but the provider's login is ${Math.round(ageMs / 1000)} s old.`,
    );
  }
  return Math.floor(Math.max(0, Math.min(authTime, Date.now())));
}
