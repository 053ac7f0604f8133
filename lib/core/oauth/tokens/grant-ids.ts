// A grant has no fields for its session or for its app's registration, so its id holds them. Every token names its grant.

import { randomToken } from '@/lib/platform/base/tokens';
import { findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';

export function newGrantId(settings: Settings, sessionId: string, clientId: string): string {
  return [sessionId, randomToken(), findApp(settings, clientId)?.registration].filter(Boolean).join('.');
}

export function sessionIdOfGrant(grantId: string): string {
  return grantId.slice(0, grantId.indexOf('.'));
}

/** False for the grant of a deleted app, also when another app has its id now. */
export function isOfCurrentApp(settings: Settings, grantId: string | undefined, clientId: string | undefined): boolean {
  return grantId?.split('.')[2] === findApp(settings, clientId)?.registration;
}
