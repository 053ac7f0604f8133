import type { ClientMetadata } from 'oidc-provider';
import { redirectUrisOf } from '@/lib/core/apps/addresses';
import type { App } from '@/lib/platform/settings/config-schema';

export function clientMetadata(app: App): ClientMetadata {
  const redirect_uris = redirectUrisOf(app);
  const usesCodes = redirect_uris.length > 0;
  return {
    client_id: app.client_id,
    client_name: app.name,
    client_secret: app.client_secret,
    token_endpoint_auth_method: app.client_secret === undefined ? 'none' : 'client_secret_basic',
    redirect_uris,
    response_types: usesCodes ? ['code'] : [],
    grant_types: [
      'refresh_token',
      ...(usesCodes ? ['authorization_code'] : []),
      ...(app.device_grant ? ['urn:ietf:params:oauth:grant-type:device_code'] : []),
    ],
  };
}
