import type { Call } from '@/lib/platform/http/context';
import type { HttpResponse } from '@/lib/platform/http/respond';
import type { Endpoint, Method, RouteTable } from '@/lib/platform/http/route';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import { newDeviceCode, token, userinfo } from './fast-path';
import { fastPathResponse } from './fast-path-request';
import { endpoint, resumeAuthorization, startAuthorization } from './handlers';
import { logOut } from './rp-initiated-logout';
import { runOidcProvider } from './run-oidc-provider';

/** The discovery document describes these routes, so they have no `responses` for OpenAPI. */
function byEach(methods: Method[], path: `/${string}`, route: Omit<Endpoint, 'call'>): RouteTable {
  return Object.fromEntries(
    methods.map((method) => [`${method} ${path}`, { call: `${method} ${path}`, action: 'none', ...route }]),
  );
}

function withFastPath(
  path: `/${string}`,
  summary: string,
  fastPath: (call: Call) => Promise<HttpResponse | undefined>,
): RouteTable {
  return byEach(['GET', 'POST', 'OPTIONS'], path, {
    summary,
    refusal: (call, { code, message }) =>
      code === 'untrusted_network'
        ? fastPathResponse(
            call,
            JSON.stringify({ error: 'access_denied', error_description: message.replaceAll('"', '') }),
            400,
          )
        : undefined,
    handle: async (call) => (await fastPath(call)) ?? runOidcProvider(call),
  });
}

const METADATA: Omit<Endpoint, 'call'> = { summary: 'The metadata', handle: (call) => runOidcProvider(call) };

export const OAUTH_ROUTES: RouteTable = {
  ...byEach(['GET', 'OPTIONS'], '/.well-known/openid-configuration', METADATA),
  ...byEach(['GET', 'OPTIONS'], '/.well-known/oauth-authorization-server', METADATA),
  ...byEach(['GET', 'POST'], '/oauth/authorize', { summary: "Begin an app's login", handle: startAuthorization }),
  ...byEach(['GET'], '/oauth/authorize/{interaction}', { summary: 'Go on with it', handle: resumeAuthorization }),
  ...byEach(['GET', 'POST'], '/oauth/logout', {
    summary: "End a session at an app's request",
    handle: logOut,
    refusal: (call, { code, message }) => (code === 'invalid_request' ? refusalPage(call, message) : undefined),
  }),
  ...withFastPath('/oauth/token', 'Get tokens', token),
  ...withFastPath('/oauth/device', 'Make a device code', newDeviceCode),
  ...withFastPath('/oauth/userinfo', 'Read the claims', userinfo),
  ...byEach(['GET', 'POST', 'OPTIONS'], '/oauth/{endpoint}', {
    summary: 'Keys, revocation and introspection',
    handle: endpoint,
  }),
};
