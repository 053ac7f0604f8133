/** A path with those of the fields that have a value. */
export function withQuery(path: string, fields: Record<string, string | undefined>): string {
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given)}`;
}

/** A page's path with the return path, such as /signin?return_to=%2Faccount. */
export function withReturn(path: string, returnTo: string | undefined): string {
  return withQuery(path, { return_to: returnTo });
}

/**
 * How recent, in seconds, a login must be for the app behind this return path; 0 asks for a new one. It travels inside
 * `return_to`, so it survives every page between. It is advice only: the app's request is what gets enforced.
 */
export function maxAgeOf(returnTo: string): number | undefined {
  const given = /^\/oauth\/authorize\/[^?]*\?(?:.*&)?max_age=(\d+)(?:&|$)/.exec(returnTo)?.[1];
  return given === undefined ? undefined : Number(given);
}

/** Whether a page's query has `kiosk=1`, and the rest of it. */
export function kioskIn(query: Record<string, string>): [boolean, Record<string, string>] {
  const { kiosk, ...rest } = query;
  return kiosk === '1' ? [true, rest] : [false, query];
}

/** "Secure my account". */
export const SECURE_PAGE = '/account/secure';
