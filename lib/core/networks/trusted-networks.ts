// An app with `networks` takes a QR login only from screens there, so that a code made elsewhere is of no use to a phisher.

import type { RequestContext } from '@/lib/platform/http/context';
import { mayBeProxyAddress } from '@/lib/platform/http/ip-address';
import type { App } from '@/lib/platform/settings/config-schema';
import ipaddr from 'ipaddr.js';

/** Stands for an IP address that may be a proxy's, which is in no range. */
export const UNTRUSTED_IP = 'in doubt';

export function isInRanges(ranges: readonly string[], address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.parse(address);
  return ranges.some((range) => {
    const [base, bits] = ipaddr.parseCIDR(range.includes('/') ? range : `${range}/${range.includes(':') ? 128 : 32}`);
    return parsed.kind() === base.kind() && parsed.match(base, bits);
  });
}

export function mayAskForCodes({ address, headers, services }: RequestContext, app: App | undefined): boolean {
  return !app?.networks || (!mayBeProxyAddress(headers, services.settings) && isInRanges(app.networks, address));
}

/** Where a device is. `addressInDoubt` when that may be a proxy's IP address. */
export interface Whereabouts {
  readonly address: string;
  readonly addressInDoubt?: boolean;
}

export function whereaboutsOf({ address, headers, services }: RequestContext): Whereabouts {
  return { address, addressInDoubt: mayBeProxyAddress(headers, services.settings) };
}
