import pTimeout from 'p-timeout';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

// The API gives durations, never clock times, because a TV's clock is often wrong.

export function secondsUntil(time: number): number {
  return Math.max(0, Math.ceil((time - Date.now()) / 1000));
}

export function secondsSince(time: number): number {
  return Math.max(0, Math.floor((Date.now() - time) / 1000));
}

/** Stops waiting for the work, which may go on. */
export function within<Result>(limitMs: number, who: string, work: Promise<Result>): Promise<Result> {
  const message = `${who} did not finish its answer within ${limitMs / 1000} s.`;
  // The library refuses a limit below 1, and SMTP_URL can give one.
  return pTimeout(work, { milliseconds: Math.max(1, limitMs), message });
}
