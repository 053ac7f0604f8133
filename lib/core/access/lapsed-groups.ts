// A browser whose groups have lapsed goes through their provider, and comes back with them renewed.

import type { RequestContext } from '@/lib/platform/http/context';
import { ownCookieName, readCookie, setCookie } from '@/lib/platform/http/cookies';
import { isTelevision, userAgentOf } from '@/lib/platform/http/device';
import { withQuery } from '@/lib/platform/http/page-links';
import { findMemberships, parseMemberships } from './groups';
import { lapseCutoff, providersForBrowser, sourceIdOf, termsOfSources } from './identity-sources';

const TRIED_COOKIE = 'scanpass_renewal';
const TRIED_SECONDS = 60;

/** Whatever came of it, the browser is not sent there again at once, which would loop. */
export function noteRenewalTried(context: RequestContext): void {
  setCookie(context, ownCookieName(context, TRIED_COOKIE), '1', TRIED_SECONDS);
}

export interface Lapse {
  /** Where this browser can renew them. An issuer has no page, and a remote control is no way to sign in at one. */
  providerId?: string;
}

/** Undefined unless one of the `wanted` groups has lapsed, or with no list, any group. */
export async function findLapse(
  context: RequestContext,
  userId: string,
  wanted?: readonly string[],
): Promise<Lapse | undefined> {
  const { headers, services } = context;
  const { config } = services.settings;
  const giving = [...termsOfSources(config)].flatMap(([sourceId, { groups }]) =>
    groups.some((group) => wanted?.includes(group) ?? true) ? sourceId : [],
  );
  if (giving.length === 0) return undefined;
  const lapsed = parseMemberships(await findMemberships(services.db, userId))
    .filter(({ name, vouchedAt }) => giving.includes(name) && vouchedAt <= lapseCutoff(config, name))
    .map(({ name }) => name);
  if (lapsed.length === 0) return undefined;
  if (isTelevision(userAgentOf(headers)) || readCookie(headers, ownCookieName(context, TRIED_COOKIE))) return {};
  return { providerId: providersForBrowser(config, headers).find((one) => lapsed.includes(sourceIdOf(one)))?.id };
}

export function renewalPath(providerId: string, returnTo: string): string {
  return withQuery(`/api/auth/signin/${providerId}`, { renew: '1', return_to: returnTo });
}
