import { appAt } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import type { RequestContext } from './context';
import { isOwnOrigin } from './origin';

/** The origin of a request that comes from another site's page. */
export function foreignOrigin(context: RequestContext): string | undefined {
  const origin = context.headers.get('origin');
  return origin === null || isOwnOrigin(context, origin) ? undefined : origin;
}

/** A TV's packaged app is loaded from files. */
export const isPackagedApp = (origin: string): boolean => origin === 'null' || origin === 'file://';

/** Lets the page of a registered app read the answer, and refuses any other site's. */
export function corsHeaders(context: RequestContext, alsoPackaged: boolean): Record<string, string> | undefined {
  const origin = foreignOrigin(context);
  if (origin === undefined) return undefined;
  if (!(alsoPackaged && isPackagedApp(origin)) && !appAt(context.services.settings, origin)) {
    throw new Problem(
      'forbidden',
      'The Origin header is not among the "origins" of any app in scanpass.yaml or the console.',
    );
  }
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-headers': 'authorization, content-type, dpop',
    'access-control-allow-methods': 'GET, POST, DELETE',
    'access-control-expose-headers': 'retry-after, www-authenticate, dpop-nonce',
    'access-control-max-age': '7200',
    vary: 'origin',
  };
}
