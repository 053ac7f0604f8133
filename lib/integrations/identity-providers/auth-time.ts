import type { Identity } from '@/lib/core/accounts/provider-profile';
import { CLOCK_TOLERANCE_MS, isInFuture, PROVIDER_TIME_ERROR_MS } from '@/lib/platform/base/clock';
import type { Flow } from './flow-cookies';
import { maxAgeFor } from './intents';

/** A clock that is far behind earns no correction, since that would make an old login look new. */
export function onOurClock(authTime: unknown, aheadMs: number): number | undefined {
  if (typeof authTime !== 'number') return undefined;
  const isCorrected = Math.abs(aheadMs) > PROVIDER_TIME_ERROR_MS / 2 && aheadMs >= -CLOCK_TOLERANCE_MS;
  return authTime * 1000 - (isCorrected ? aheadMs : 0);
}

/** When the user authenticated, if the provider says. Throws when that is longer ago than is allowed. */
export function checkedAuthTime({ authTime }: Identity, flow: Flow): number | undefined {
  if (authTime === undefined) return undefined;
  const maxAge = maxAgeFor(flow);
  const ageMs = flow.startedAt - authTime;
  if (maxAge !== undefined && ageMs > maxAge * 1000 + PROVIDER_TIME_ERROR_MS) {
    throw new Error(
      `This sign-in asks for max_age=${maxAge}, but the provider's login is ${Math.round(ageMs / 1000)} s old.`,
    );
  }
  if (maxAge !== undefined && isInFuture(authTime)) {
    throw new Error(`This sign-in asks for max_age=${maxAge}, but the provider dates its login in the future.`);
  }
  return Math.floor(Math.max(0, Math.min(authTime, Date.now())));
}
