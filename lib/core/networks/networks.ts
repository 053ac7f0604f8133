// An app with `networks` takes a QR login only from screens there, so that a code made elsewhere is of no use to a phisher.

import ipaddr from 'ipaddr.js';
import type { SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { mayBeProxyAddress } from '@/lib/platform/http/ip-address';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';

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

// Proximity stops a relay, in which an attacker shows our own QR code to a victim who is far away. The attacker chooses the kind
// of code and the app that it names, so each session remembers how it came about, and every way into an app asks.

/** The IP addresses of the devices that were let in from another network, on the way to a session. */
export type FarFrom = readonly string[];

export function requiresProximity({ PROXIMITY }: Pick<Settings, 'PROXIMITY'>, app: App | undefined): boolean {
  return PROXIMITY === 'required' || app?.proximity === 'required';
}

export function isTooFar(settings: Pick<Settings, 'PROXIMITY'>, app: App | undefined, farFrom: FarFrom): boolean {
  return requiresProximity(settings, app) && !farFrom.every((address) => isInRanges(app?.networks ?? [], address));
}

export const farFromOf = ({ far_from }: Pick<SessionRow, 'far_from'>): FarFrom => JSON.parse(far_from) as FarFrom;
