import { requiresProximity } from '@/lib/core/networks/networks';
import { isPackagedApp } from '@/lib/platform/http/cors';
import { findApp } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { Problem } from '@/lib/shared/problem';

/** The widget has no redirect of its own, so for an app without one, its origins stand in. */
export function redirectUrisOf(app: App): string[] {
  return app.redirect_uris.length > 0 ? app.redirect_uris : app.origins;
}

const LOOPBACK_WITH_PORT = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]|localhost)):\d{1,5}(?=[/?]|$)/;

/** Exact, but for the port of a loopback address, which a program learns only as it runs (RFC 8252, 7.3). */
export function isRegistered(registered: readonly string[], uri: string): boolean {
  const portless = (text: string): string => text.replace(LOOPBACK_WITH_PORT, '$1');
  return URL.canParse(uri) && registered.some((known) => portless(known) === portless(uri));
}

/** Whether the app's scripts may call the OAuth endpoints from there. */
export function mayCallFrom(settings: Settings, app: App | undefined, origin: string): boolean {
  // Its IP address is in doubt, so an app that goes by networks could let nobody in.
  if (isPackagedApp(origin)) return Boolean(app?.device_grant && !app.networks && !requiresProximity(settings, app));
  const pages = app ? [...app.origins, ...redirectUrisOf(app)] : [];
  return pages.some((page) => new URL(page).origin === origin);
}

/** Where a browser goes after a logout that an app asked for. */
export function afterLogout(settings: Settings, parameters: URLSearchParams): string {
  const [target, state] = [parameters.get('post_logout_redirect_uri') || null, parameters.get('state') || null];
  if (target === null) return '/login';
  const clientId = parameters.get('client_id') || null;
  // Some clients say neither who they are nor whose session it is. Any app's URI is a safe place to go.
  const apps = clientId === null ? settings.config.apps : [findApp(settings, clientId)];
  if (!apps.some((app) => isRegistered(app?.post_logout_redirect_uris ?? [], target))) {
    if (clientId === null) return '/login';
    throw new Problem(
      'invalid_request',
      'post_logout_redirect_uri is not among the post_logout_redirect_uris of this app.',
    );
  }
  const url = new URL(target);
  if (state !== null) url.searchParams.set('state', state);
  return url.href;
}
