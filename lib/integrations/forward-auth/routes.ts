import { VISITOR } from '@/lib/core/session/authentication/guards';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { checkForNginx, checkForwarded, tracingProxyFaults } from './auth-request';
import { callback, enter, showStopped, start } from './login-flow';
import { refusalOnGuardedHost, refusalOnOwnHost } from './pages';
import { askToSignOut, leave, signOut } from './sign-out';

const ON_GUARDED_HOST = { refusal: refusalOnGuardedHost };
const STRIP_COOKIES = { strip_cookies: "1 if the proxy keeps Scanpass's cookies from the site" };
const ON_OWN_HOST = { refusal: refusalOnOwnHost };

export const GATE_ROUTES = {
  checkForNginx: route({
    call: 'GET /api/gate/nginx',
    summary: 'Ask whether the request to X-Original-URL may pass',
    action: 'none',
    query: STRIP_COOKIES,
    handle: tracingProxyFaults(checkForNginx),
    responses: { 200: null },
  }),
  checkForwarded: route({
    call: 'GET /api/gate/forwarded',
    summary: 'Ask whether the request to X-Forwarded-Proto, -Host and -Uri may pass',
    action: 'none',
    query: STRIP_COOKIES,
    handle: tracingProxyFaults(checkForwarded),
    responses: { 200: null, 302: null },
  }),
  startAtGate: route({
    call: 'GET /.scanpass/start',
    summary: 'Begin the login to a guarded site',
    action: 'none',
    ...ON_GUARDED_HOST,
    handle: tracingProxyFaults(start),
  }),
  enterGate: route({
    call: 'GET /gate/enter',
    summary: 'Make a login ticket for a guarded site',
    ...ON_OWN_HOST,
    action: 'use_account',
    guard: VISITOR,
    handle: enter,
  }),
  arriveAtGate: route({
    call: 'GET /.scanpass/callback',
    summary: 'Redeem a login ticket for a gate cookie',
    action: 'none',
    ...ON_GUARDED_HOST,
    handle: callback,
  }),
  showGateStopped: route({
    call: 'GET /gate/stopped',
    summary: 'Why a login ticket failed',
    action: 'none',
    ...ON_OWN_HOST,
    handle: showStopped,
  }),
  leaveGateByLink: route({
    call: 'GET /.scanpass/signout',
    summary: "A guarded site's sign-out link",
    action: 'none',
    ...ON_GUARDED_HOST,
    handle: leave,
  }),
  leaveGateByForm: route({
    call: 'POST /.scanpass/signout',
    summary: "A guarded site's sign-out button",
    action: 'none',
    ...ON_GUARDED_HOST,
    handle: leave,
  }),
  askToLeaveGate: route({
    call: 'GET /gate/signout',
    summary: 'Ask before signing out',
    ...ON_OWN_HOST,
    action: 'use_account',
    guard: VISITOR,
    handle: askToSignOut,
  }),
  leaveGate: route({
    call: 'POST /gate/signout',
    summary: 'Sign out',
    ...ON_OWN_HOST,
    action: 'use_account',
    guard: VISITOR,
    handle: signOut,
  }),
} satisfies RouteTable;
