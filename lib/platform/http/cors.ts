import { appAt } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import type { Visit } from './call';
import { isOwnOrigin } from './origin';
import { noContent } from './respond';
import { type Handler, type Route, route } from './route';

/** The origin of a request that comes from another site's page. */
export function foreignOrigin(visit: Visit): string | undefined {
  const origin = visit.headers.get('origin');
  return origin === null || isOwnOrigin(visit, origin) ? undefined : origin;
}

/** A route that the pages of registered apps may call too. No cookie is involved: credentials are never allowed. */
export function corsRoute(handle: Handler): Route {
  return route((call) => {
    const origin = foreignOrigin(call);
    if (origin === undefined) return handle(call);
    if (!appAt(call.services.settings, origin)) {
      throw new Problem('forbidden', 'The Origin header is not among the "origins" of any app in scanpass.yaml.');
    }
    call.answerHeaders = {
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization, content-type',
      'access-control-expose-headers': 'retry-after',
      'access-control-max-age': '7200',
      vary: 'origin',
    };
    return handle(call);
  });
}

export const preflight = corsRoute(noContent);
