import type { ClientMetadata } from 'oidc-provider';
import type { App } from '@/lib/settings/config-schema';

/** The widget has no redirect of its own, so for an app without one, its origins stand in. */
export function redirectUrisOf(app: App): string[] {
  return app.redirect_uris.length > 0 ? app.redirect_uris : app.origins;
}

export function clientMetadata(app: App): ClientMetadata {
  const redirect_uris = redirectUrisOf(app);
  const usesCodes = redirect_uris.length > 0;
  return {
    client_id: app.client_id,
    client_name: app.name,
    client_secret: app.client_secret,
    token_endpoint_auth_method: app.client_secret === undefined ? 'none' : 'client_secret_basic',
    application_type: redirect_uris.every((uri) => /^https?:/.test(uri)) ? 'web' : 'native',
    redirect_uris,
    response_types: usesCodes ? ['code'] : [],
    grant_types: [
      'refresh_token',
      ...(usesCodes ? ['authorization_code'] : []),
      ...(app.device_grant ? ['urn:ietf:params:oauth:grant-type:device_code'] : []),
    ],
  };
}
