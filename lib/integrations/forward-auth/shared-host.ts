// Browsers share cookies among the ports of a host. A site there could use Scanpass's session, or another app's gate cookie.

import type { Settings } from '@/lib/platform/settings/settings';
import { Problem } from '@/lib/shared/problem';
import type { Site } from './sites';

const OWN_COOKIE = /^(__Host-)?scanpass_/;

/** Cheaper than parsing a URL, which counts at each check. */
const hostOf = (origin: string): string => origin.replace(/^https?:\/\/|:\d+$/g, '');

/** The origin of Scanpass, or of another app's site, that has this site's host name. */
export function neighbourOf({ PUBLIC_URL, config }: Settings, { origin, app }: Site): string | undefined {
  const host = hostOf(origin);
  const isThere = (other: string): boolean => other.includes(host) && hostOf(other) === host;
  if (isThere(PUBLIC_URL)) return PUBLIC_URL;
  return config.apps
    .find(({ client_id, gate }) => client_id !== app.client_id && gate.some(isThere))
    ?.gate.find(isThere);
}

/** For a proxy that does not strip Scanpass's cookies. */
export function sharedHostProblem(settings: Settings, site: Site): Problem | undefined {
  const neighbour = neighbourOf(settings, site);
  if (neighbour === undefined) return undefined;
  return new Problem(
    'forbidden',
    `${site.origin} shares its host name with ${neighbour}, and its proxy would hand it the cookies of both. Copy the nginx or Caddy recipe from the console, or give the site a host name of its own.`,
  );
}

/** The others stay as the browser wrote them. */
export function withoutOwnCookies(header: string): string {
  const cookies = header.split(';').map((cookie) => cookie.replace(/^[ \t]+/, ''));
  return cookies.filter((cookie) => !OWN_COOKIE.test(cookie)).join('; ');
}
