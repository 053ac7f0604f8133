// oidc-provider's device flow on bare Node, with its own in-memory store.

import { Provider } from 'oidc-provider';

new Provider(process.env.PUBLIC_URL, {
  clients: [
    {
      client_id: 'tv',
      token_endpoint_auth_method: 'none',
      grant_types: ['urn:ietf:params:oauth:grant-type:device_code'],
      response_types: [],
      redirect_uris: [],
    },
  ],
  features: { deviceFlow: { enabled: true } },
}).listen(Number(process.env.PORT), '127.0.0.1');
