import type { App } from '@/lib/platform/settings/config-schema';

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
export function hasPageAt(app: App | undefined, origin: string): boolean {
  const pages = app ? [...app.origins, ...redirectUrisOf(app)] : [];
  return origin !== 'null' && pages.some((page) => new URL(page).origin === origin);
}
