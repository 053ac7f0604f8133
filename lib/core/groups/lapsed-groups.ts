// A browser whose groups have lapsed goes through their provider, and comes back with them renewed.

import {
  lapseCutoff,
  providersForBrowser,
  sourceIdOf,
  termsOfSources,
} from '@/lib/core/identity-sources/identity-sources';
import type { RequestContext } from '@/lib/platform/http/context';
import { ownCookieName, readCookie, setCookie } from '@/lib/platform/http/cookies';
import { isTelevision, userAgentOf } from '@/lib/platform/http/device';
import { withQuery } from '@/lib/platform/http/page-links';
import { findMemberships, parseMemberships } from './groups';

const COOKIE = 'scanpass_renewal';

/**
 * For how long a browser is not sent to the provider again. Once it has `returned`, that would loop. One that only `left` may
 * be unable to sign in there, so it can go on to apps that do without the groups.
 */
const SECONDS = { left: 86_400, returned: 60 };

export function noteRenewal(context: RequestContext, step: keyof typeof SECONDS): void {
  setCookie(context, ownCookieName(context, COOKIE), step, SECONDS[step]);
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
  const step = readCookie(headers, ownCookieName(context, COOKIE));
  if (isTelevision(userAgentOf(headers)) || step === 'returned' || (step && !wanted)) return {};
  return { providerId: providersForBrowser(config, headers).find((one) => lapsed.includes(sourceIdOf(one)))?.id };
}

export function renewalPath(providerId: string, returnTo: string): string {
  return withQuery(`/api/auth/signin/${providerId}`, { renew: '1', return_to: returnTo });
}
