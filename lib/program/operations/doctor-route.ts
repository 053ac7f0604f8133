import { createHmac } from 'node:crypto';
import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { clientAddress } from '@/lib/platform/http/address';
import { bearerToken } from '@/lib/platform/http/call';
import { json } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { Problem } from '@/lib/shared/problem';

export interface Sighting {
  address: string;
  peer: string;
  forwarded_for: string | null;
  trusts_proxy: boolean;
}

export function doctorToken(secret = ''): string {
  return createHmac('sha256', secret).update('doctor').digest('base64url');
}

/** Tells `scanpass doctor` how its request arrived. That shows inner addresses, so it must prove that it knows SECRET. */
export const showSighting = route(({ headers, address, services: { settings } }) => {
  const token = bearerToken(headers) ?? '';
  if (!settings.SECRET.some((secret) => tokenMatches(token, hashToken(doctorToken(secret))))) {
    throw new Problem('unauthenticated', 'This route is for "scanpass doctor".');
  }
  const sighting: Sighting = {
    address,
    peer: clientAddress(headers, 0),
    forwarded_for: headers.get('x-forwarded-for'),
    trusts_proxy: settings.TRUST_PROXY !== 0,
  };
  return json(sighting);
});
