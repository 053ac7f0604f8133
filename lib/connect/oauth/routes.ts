import type { Method, Route, RouteTable } from '@/lib/platform/http/route';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import { askProvider } from './ask-provider';
import { authorize, endpoint, resumeAuthorization } from './handlers';
import { logOut } from './logout';

/** The discovery document describes these routes, so they have no `answers` for OpenAPI. */
function byEach(methods: Method[], path: `/${string}`, route: Omit<Route, 'call'>): RouteTable {
  return Object.fromEntries(methods.map((method) => [`${method} ${path}`, { call: `${method} ${path}`, ...route }]));
}

const METADATA: Omit<Route, 'call'> = { summary: 'The metadata', handle: (call) => askProvider(call) };

export const OAUTH_ROUTES: RouteTable = {
  ...byEach(['GET', 'OPTIONS'], '/.well-known/openid-configuration', METADATA),
  ...byEach(['GET', 'OPTIONS'], '/.well-known/oauth-authorization-server', METADATA),
  ...byEach(['GET', 'POST'], '/oauth/authorize', { summary: "Begin an app's login", handle: authorize }),
  ...byEach(['GET'], '/oauth/authorize/{interaction}', { summary: 'Go on with it', handle: resumeAuthorization }),
  ...byEach(['GET', 'POST'], '/oauth/logout', {
    summary: "End a session at an app's request",
    handle: logOut,
    refusal: (call, { code, message }) => (code === 'invalid_request' ? refusalPage(call, message) : undefined),
  }),
  ...byEach(['GET', 'POST', 'OPTIONS'], '/oauth/{endpoint}', { summary: 'Tokens, keys and claims', handle: endpoint }),
};
