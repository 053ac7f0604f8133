// A login or a refusal speaks only for the settings that it met, so each is stored with a digest of them.

import { createHmac } from 'node:crypto';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';

/** Keyed, since an app's settings hold its secret. */
function digest({ SECRET, PUBLIC_URL }: Settings, value: object): string {
  return createHmac('sha256', SECRET[0] ?? '')
    .update(JSON.stringify(['revision', PUBLIC_URL, value]))
    .digest('base64url')
    .slice(0, 12);
}

export function revisionOf(settings: Settings, app: App): string {
  return digest(settings, [settings.PROXIMITY, { ...app, name: undefined, brand: undefined }]);
}

/** For a proxy's fault, which cannot be pinned on one app. */
export function revisionOfGates(settings: Settings): string {
  const sites = settings.config.apps.flatMap(({ gate, registration }) => gate.map((origin) => [origin, registration]));
  return digest(settings, sites);
}
