import { z } from 'zod';
import { clearSessionCookie } from '@/lib/core/session/cookie';
import { closeSession } from '@/lib/core/session/end';
import type { Session } from '@/lib/core/session/sessions';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import * as answer from '@/lib/shared/api-types';
import {
  listActivity,
  listDevices,
  renameBody,
  renameDevice,
  revokeDevice,
  revokeOtherDevices,
  undoDevice,
} from './device-handlers';
import { MAYBE_SIGNED_IN, RENEWING, SIGNED_IN } from './guards';

function showSession({ caller, services }: Call<Session>): HttpResponse {
  return json(sessionView(caller, services.settings));
}

async function signOut(call: Call<Session | undefined>): Promise<HttpResponse> {
  if (call.caller) await closeSession(call.services, call.caller.id, 'signed_out');
  clearSessionCookie(call);
  return noContent();
}

export const SESSION_ROUTES = {
  showSession: route({
    call: 'GET /api/session',
    summary: 'Read the session',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: showSession,
    responses: { 200: answer.session },
  }),
  refreshSession: route({
    call: 'POST /api/session/refresh',
    summary: 'Renew the cookie if due',
    action: 'use_account',
    guard: RENEWING,
    handle: showSession,
    responses: { 200: answer.session },
  }),
  signOut: route({
    call: 'DELETE /api/session',
    summary: 'Sign out',
    action: 'use_account',
    guard: MAYBE_SIGNED_IN,
    handle: signOut,
    responses: { 204: null },
  }),
  listDevices: route({
    call: 'GET /api/sessions',
    summary: 'List the signed-in devices',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: listDevices,
    responses: { 200: answer.devices },
  }),
  revokeOtherDevices: route({
    call: 'DELETE /api/sessions',
    summary: 'End all other sessions',
    action: 'manage',
    guard: SIGNED_IN,
    handle: revokeOtherDevices,
    responses: { 204: null },
  }),
  renameDevice: route({
    call: 'PATCH /api/sessions/{id}',
    summary: 'Rename a device',
    action: 'use_account',
    guard: SIGNED_IN,
    body: renameBody,
    handle: renameDevice,
    responses: { 200: answer.device },
  }),
  revokeDevice: route({
    call: 'DELETE /api/sessions/{id}',
    summary: 'End one session',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: revokeDevice,
    responses: { 204: null },
  }),
  undoDevice: route({
    call: 'POST /api/sessions/{id}/undo',
    summary: 'Undo the login or pairing that opened a session',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: undoDevice,
    responses: { 200: z.object({ taken_back: answer.takenBack }) },
  }),
  listActivity: route({
    call: 'GET /api/account/activity',
    summary: 'List recent sign-ins and refusals',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: listActivity,
    responses: { 200: answer.activity },
  }),
} satisfies RouteTable;
