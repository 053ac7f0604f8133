// Other machines' clocks differ from ours, and ours can be set back.

/** For every time that a provider, an issuer or another node gives us. */
export const CLOCK_TOLERANCE_MS = 60_000;

/** What is lost to whole seconds and to the network, when a provider's time is put on our clock. */
export const PROVIDER_TIME_ERROR_MS = 5000;

export const isInFuture = (time: number, now = Date.now()): boolean => time > now + CLOCK_TOLERANCE_MS;

export const isRecent = (time: number, withinMs: number, now = Date.now()): boolean =>
  time > now - withinMs && !isInFuture(time, now);

const seconds = (ms: number): string => `${Math.round(Math.abs(ms) / 1000)} s`;

/** A sentence for the log. Undefined within the tolerance. */
export function describeOffset(whose: string, aheadMs: number): string | undefined {
  if (Math.abs(aheadMs) <= CLOCK_TOLERANCE_MS) return undefined;
  return `The clock of ${whose} is ${seconds(aheadMs)} ${aheadMs > 0 ? 'ahead of' : 'behind'} this server's. Check that both keep time by NTP.`;
}

/** Why a JWT is not valid now, if so. It may have expired since `validAt`. */
export function validityFault(
  { nbf = 0, exp = 0 }: { nbf?: number; exp?: number },
  validAt = Date.now(),
): string | undefined {
  if (isInFuture(nbf * 1000)) return `its "nbf" is ${seconds(nbf * 1000 - Date.now())} ahead of this server's clock`;
  if (exp * 1000 > validAt - CLOCK_TOLERANCE_MS) return undefined;
  return `it has expired: its "exp" is ${seconds(Date.now() - exp * 1000)} behind this server's clock`;
}
