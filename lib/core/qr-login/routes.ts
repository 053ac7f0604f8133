import { z } from 'zod';
import { MAY_APPROVE } from '@/lib/core/accounts/approver';
import { backToPage } from '@/lib/core/qr-codes/form';
import { LONG_POLL, pollStatus, screenOf, streamStatus } from '@/lib/core/qr-codes/status';
import { json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import * as answer from '@/lib/shared/api-types';
import { cancel, confirm, revoke } from './answers';
import { claimLogin } from './claim-handler';
import { answerByForm, confirmPage } from './form';
import { LOGIN } from './logins';
import { showOutcome, UNTIL_CHANGE } from './outcome';
import { lookUpLogin, scanLogin } from './scan';
import { claimBody, confirmBody, createBody, lookupBody } from './schemas';
import { createLogin, leaveLogin, LEAVING } from './screen-handlers';

const SCREEN = screenOf(LOGIN);

export const LOGIN_ROUTES = {
  createLogin: route({
    call: 'POST /api/qr',
    summary: 'Start a QR login',
    action: 'none',
    cors: true,
    body: createBody,
    handle: createLogin,
    responses: { 201: answer.newLogin },
  }),
  pollLogin: route({
    call: 'GET /api/qr/{key}',
    summary: 'Read a login',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    query: LONG_POLL,
    handle: (call) => pollStatus(LOGIN, call),
    responses: { 200: answer.login },
  }),
  leaveLogin: route({
    call: 'DELETE /api/qr/{key}',
    summary: 'Cancel a login that the screen no longer shows',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    query: LEAVING,
    handle: leaveLogin,
    responses: { 204: null },
  }),
  streamLogin: route({
    call: 'GET /api/qr/{key}/events',
    summary: 'Stream a login',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    handle: (call) => streamStatus(LOGIN, call),
    responses: { 200: 'text/event-stream' },
  }),
  claimLogin: route({
    call: 'POST /api/qr/{key}/claim',
    summary: 'Claim the session',
    cors: true,
    action: 'none',
    guard: SCREEN,
    body: claimBody,
    handle: claimLogin,
    responses: { 200: answer.claim },
  }),
  lookUpLogin: route({
    call: 'POST /api/qr/lookup',
    summary: 'Find a login by its short code',
    action: 'approve',
    guard: MAY_APPROVE,
    body: lookupBody,
    handle: lookUpLogin,
    responses: { 200: z.object({ key: z.string() }) },
  }),
  scanLogin: route({
    call: 'POST /api/qr/{key}/scan',
    summary: 'Scan a login',
    action: 'approve',
    guard: MAY_APPROVE,
    handle: scanLogin,
    responses: { 200: answer.scan },
  }),
  confirmLogin: route({
    call: 'POST /api/qr/{key}/confirm',
    summary: 'Approve a login',
    action: 'approve',
    guard: MAY_APPROVE,
    body: confirmBody,
    handle: async (call) => json(await confirm(call, call.body)),
    responses: { 200: z.object({ redirect: z.string().optional() }) },
  }),
  cancelLogin: route({
    call: 'POST /api/qr/{key}/cancel',
    summary: 'Refuse a login',
    action: 'approve',
    guard: MAY_APPROVE,
    handle: async (call) => json(await cancel(call)),
    responses: { 200: z.object({}) },
  }),
  revokeLogin: route({
    call: 'POST /api/qr/{key}/revoke',
    summary: 'Undo an approval',
    action: 'approve',
    guard: MAY_APPROVE,
    handle: async (call) => json(await revoke(call)),
    responses: { 200: z.object({ taken_back: answer.takenBack.optional() }) },
  }),
  showLoginOutcome: route({
    call: 'GET /api/qr/{key}/outcome',
    summary: 'Follow a login to its end',
    action: 'approve',
    guard: MAY_APPROVE,
    query: UNTIL_CHANGE,
    handle: showOutcome,
    responses: { 200: answer.loginOutcome },
  }),
  answerLoginByForm: route({
    call: 'POST /api/qr/{key}/form',
    summary: "Take the confirm page's form",
    action: 'approve',
    guard: MAY_APPROVE,
    ...backToPage(confirmPage),
    handle: answerByForm,
  }),
} satisfies RouteTable;
