// Proximity stops a relay, in which an attacker shows our own QR code to a victim who is far away. The attacker chooses the kind
// of code and the app that it names, so each session remembers how it came about, and every way into an app asks.

import type { SessionRow } from '@/lib/platform/db/tables';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { isInRanges } from './trusted-networks';

/** The IP addresses of the devices that were let in from another network, on the way to a session. */
export type FarFrom = readonly string[];

export function requiresProximity({ PROXIMITY }: Pick<Settings, 'PROXIMITY'>, app: App | undefined): boolean {
  return PROXIMITY === 'required' || app?.proximity === 'required';
}

export function isTooFar(settings: Pick<Settings, 'PROXIMITY'>, app: App | undefined, farFrom: FarFrom): boolean {
  return requiresProximity(settings, app) && !farFrom.every((address) => isInRanges(app?.networks ?? [], address));
}

export const farFromOf = ({ far_from }: Pick<SessionRow, 'far_from'>): FarFrom => JSON.parse(far_from) as FarFrom;
