import type { Call } from '@/lib/platform/http/context';
import type { HttpResponse } from '@/lib/platform/http/respond';
import type { Endpoint, Method, RouteTable } from '@/lib/platform/http/route';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import { oauthRefusal } from './errors';
import { newDeviceCode, token, userinfo } from './fast-path';
import { answerProgram, endpoint, resumeAuthorization, startAuthorization } from './handlers';
import { logOut } from './rp-initiated-logout';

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
    refusal: oauthRefusal,
    handle: async (call) => (await fastPath(call)) ?? answerProgram(call),
  });
}

const METADATA: Omit<Endpoint, 'call'> = { summary: 'The metadata', refusal: oauthRefusal, handle: answerProgram };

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
    refusal: oauthRefusal,
    handle: endpoint,
  }),
};
