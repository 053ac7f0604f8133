// The admin API and the console both build a recipe here, from its values. Replacing text in a finished one would hit other values too.

import type { AppView, Recipe } from './admin-api-types';
import { presetOf } from './app-presets';
import { PRESET_RECIPES } from './preset-recipes';
import type { ProxyAddresses } from './proxy-addresses';
import { caddyRecipe, nginxRecipe, traefikRecipe } from './proxy-configs';

type App = Pick<AppView, 'client_id' | 'has_secret' | 'redirect_uris'>;

export interface RecipeValues {
  app: App;
  publicUrl: string;
  addresses: ProxyAddresses;
  /** Known only just after it was made, since Scanpass keeps a hash. */
  secret?: string;
}

function openId({ client_id, has_secret, redirect_uris }: App, issuer: string, secret: string): string {
  return `Issuer         ${issuer}
Discovery      ${issuer}/.well-known/openid-configuration
Client ID      ${client_id}
Client secret  ${has_secret ? secret : 'none: use PKCE'}
Scopes         openid profile email groups
Redirect       ${redirect_uris.join('\n               ')}
`;
}

function widget({ client_id }: App, publicUrl: string): string {
  return `<div id="login"></div>
<script
  src="${publicUrl}/widget.js"
  data-client-id="${client_id}"
  data-session-url="/session"
  data-container="#login"
></script>
`;
}

function device({ client_id, has_secret }: App, publicUrl: string): string {
  const client = `-d client_id=${client_id}${has_secret ? ' --data-urlencode client_secret="$SECRET"' : ''}`;
  return `curl ${publicUrl}/oauth/device ${client}
# Show verification_uri_complete as a QR code, and poll:
curl ${publicUrl}/oauth/token ${client} -d device_code="$DEVICE_CODE" \\
  -d grant_type=urn:ietf:params:oauth:grant-type:device_code
`;
}

export function recipeText(
  { kind, origin = '' }: Omit<Recipe, 'text'>,
  { app, publicUrl, addresses, secret = '<YOUR_CLIENT_SECRET>' }: RecipeValues,
): string {
  switch (kind) {
    case 'openid':
      return openId(app, publicUrl, secret);
    case 'widget':
      return widget(app, publicUrl);
    case 'device':
      return device(app, publicUrl);
    case 'caddy':
      return caddyRecipe(origin, addresses);
    case 'nginx':
      return nginxRecipe(origin, addresses);
    case 'traefik':
      return traefikRecipe(origin, addresses);
    default: {
      const appUrl = presetOf(app.redirect_uris)?.appUrl ?? '';
      return PRESET_RECIPES[kind]({ issuer: publicUrl, clientId: app.client_id, secret, appUrl });
    }
  }
}
