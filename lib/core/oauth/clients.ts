import type { ClientMetadata, Provider } from 'oidc-provider';
import { isRegistered, redirectUrisOf } from '@/lib/core/oauth/tokens/redirect-uris';
import { randomToken } from '@/lib/platform/base/tokens';
import { authenticateClient } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';

// In place of a stored hash, which would work as the secret if the library ever compared secrets by itself.
const NOBODYS_SECRET = randomToken(32);

export function clientMetadata(app: App): ClientMetadata {
  const redirect_uris = redirectUrisOf(app);
  const usesCodes = redirect_uris.length > 0;
  return {
    client_id: app.client_id,
    client_name: app.name,
    client_secret: app.secretIsHashed && app.client_secret !== undefined ? NOBODYS_SECRET : app.client_secret,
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

interface ClientInternals {
  Schema: { prototype: { redirectUris(): void } };
}

/** Gives the library our own rules for an app's redirect URIs and its secret. */
export function adaptClients(provider: Provider, settings: Settings): void {
  provider.Client.prototype.includeSid = () => true;
  // The library wants an app to be either a site or a native one. Ours may be both, and their URIs are checked already.
  (provider.Client as unknown as ClientInternals).Schema.prototype.redirectUris = () => undefined;
  provider.Client.prototype.redirectUriAllowed = function (uri) {
    return isRegistered(this.redirectUris ?? [], uri);
  };
  provider.Client.prototype.compareClientSecret = function (given) {
    return Boolean(authenticateClient(settings, { client_id: this.clientId, client_secret: given })?.secret);
  };
}
