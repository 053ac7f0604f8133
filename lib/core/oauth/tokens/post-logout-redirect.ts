import { findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';
import { Problem } from '@/lib/shared/problem';
import { isRegistered } from './redirect-uris';

/** Where a browser goes after a logout that an app asked for. */
export function afterLogout(settings: Settings, parameters: URLSearchParams): string {
  const [target, state] = [parameters.get('post_logout_redirect_uri'), parameters.get('state')];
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
