// The other side's settings, for the apps that have a preset. A test holds the docs to these.

import type { PresetName } from './app-presets';

interface Values {
  issuer: string;
  clientId: string;
  secret: string;
  appUrl: string;
}

export const PRESET_RECIPES: Record<PresetName, (values: Values) => string> = {
  nextjs: ({ issuer, clientId, secret, appUrl }) => `// .env.local: NEXTAUTH_URL=${appUrl}, a NEXTAUTH_SECRET, and
// SCANPASS_SECRET=${secret}

// app/api/auth/[...nextauth]/route.js
import NextAuth from 'next-auth';

const handler = NextAuth({
  providers: [
    {
      id: 'scanpass',
      name: 'Scanpass',
      type: 'oauth',
      wellKnown: '${issuer}/.well-known/openid-configuration',
      clientId: '${clientId}',
      clientSecret: process.env.SCANPASS_SECRET,
      authorization: { params: { scope: 'openid profile' } },
      profile: ({ sub, name, picture }) => ({ id: sub, name, image: picture }),
    },
  ],
});

export { handler as GET, handler as POST };
`,
  grafana: ({ issuer, clientId, secret, appUrl }) => `[server]
root_url = ${appUrl}

[auth.generic_oauth]
enabled = true
name = Scanpass
client_id = ${clientId}
client_secret = ${secret}
scopes = openid profile email groups
auth_url = ${issuer}/oauth/authorize
token_url = ${issuer}/oauth/token
api_url = ${issuer}/oauth/userinfo
use_pkce = true
use_refresh_token = true
role_attribute_path = contains(groups, 'grafana-admins') && 'Admin' || 'Viewer'
signout_redirect_url = ${issuer}/oauth/logout?client_id=${clientId}&post_logout_redirect_uri=${appUrl}/login
`,
  immich: ({ issuer, clientId, secret }) => `Administration > Settings > OAuth

Issuer URL     ${issuer}
Client ID      ${clientId}
Client secret  ${secret}
`,
  gitea: ({
    issuer,
    clientId,
    secret,
  }) => `gitea admin auth add-oauth --name scanpass --provider openidConnect --key ${clientId} --secret ${secret} \\
  --auto-discover-url ${issuer}/.well-known/openid-configuration \\
  --scopes profile --scopes email --scopes groups \\
  --group-claim-name groups --admin-group gitea-admins
`,
  nextcloud: ({
    issuer,
    clientId,
    secret,
  }) => `occ user_oidc:provider scanpass --clientid=${clientId} --clientsecret=${secret} \\
  --discoveryuri=${issuer}/.well-known/openid-configuration \\
  --scope='openid profile email groups' --send-id-token-hint=1
`,
  jellyfin: ({ issuer, clientId, secret, appUrl }) => `{
  "enabled": true,
  "oidEndpoint": "${issuer}",
  "oidClientId": "${clientId}",
  "oidSecret": "${secret}",
  "oidScopes": ["groups"],
  "roleClaim": "groups",
  "adminRoles": ["jellyfin-admins"],
  "enableAuthorization": true,
  "enableAllFolders": true,
  "defaultUsernameClaim": "sub",
  "schemeOverride": "${appUrl.split(':')[0]}"
}
`,
};
