import { z } from 'zod';
import { backToPage } from '@/lib/core/qr-codes/form';
import { LONG_POLL, screenOf, streamStatus } from '@/lib/core/qr-codes/status';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { PAGE } from '@/lib/platform/pages/page-route';
import * as answer from '@/lib/shared/api-types';
import { MAY_CREATE_REVERSE_LOGIN } from './guard';
import { deepLinkOf, redeemByForm, redeemReverseLogin, reversePage } from './phone-handlers';
import { followPublicScene } from './public-scenes';
import { REVERSE_LOGIN } from './reverse-logins';
import { CONFIDENTIAL_APP, readScene, reportResult, resultBody } from './scene-results';
import { createBody, redeemBody } from './schemas';
import { answerPhone, pollReverseLogin, revokeReverseLogin, showCode } from './screen-handlers';

const SCREEN = screenOf(REVERSE_LOGIN);

export const REVERSE_ROUTES = {
  createHandover: route({
    call: 'POST /api/reverse',
    summary: "Start a reverse login, or get a public scene's QR code",
    cors: 'packaged',
    action: 'start_reverse_login',
    guard: MAY_CREATE_REVERSE_LOGIN,
    body: createBody,
    handle: showCode,
    responses: { 200: answer.publicScene, 201: answer.newReverseLogin },
  }),
  pollHandover: route({
    call: 'GET /api/reverse/{auth_code}',
    summary: 'Read a reverse login',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    query: LONG_POLL,
    handle: pollReverseLogin,
    responses: { 200: answer.reverseLogin },
  }),
  streamHandover: route({
    call: 'GET /api/reverse/{auth_code}/events',
    summary: 'Stream a reverse login',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    handle: (call) => streamStatus(REVERSE_LOGIN, call),
    responses: { 200: 'text/event-stream' },
  }),
  redeemHandover: route({
    call: 'POST /api/reverse/{auth_code}/redeem',
    summary: 'Redeem a reverse login',
    action: 'none',
    guard: OWN_ORIGIN,
    body: redeemBody,
    handle: redeemReverseLogin,
    responses: {
      200: z.object({ redirect: z.string() }),
      202: z.object({ state: z.literal('requested'), phone: answer.phone }),
    },
  }),
  redeemHandoverByForm: route({
    call: 'POST /api/reverse/{auth_code}/form',
    summary: 'Take the form of "Continue as"',
    action: 'none',
    guard: OWN_ORIGIN,
    ...backToPage(reversePage, deepLinkOf),
    handle: redeemByForm,
  }),
  approveHandover: route({
    call: 'POST /api/reverse/{auth_code}/approve',
    summary: 'Allow the phone that asked',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    handle: (call) => answerPhone(call, 'approve'),
    responses: { 200: answer.reverseLogin },
  }),
  cancelHandover: route({
    call: 'POST /api/reverse/{auth_code}/cancel',
    summary: 'Cancel a reverse login',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    handle: (call) => answerPhone(call, 'cancel'),
    responses: { 200: answer.reverseLogin },
  }),
  revokeHandover: route({
    call: 'POST /api/reverse/{auth_code}/revoke',
    summary: 'Sign out the phone that took it',
    cors: 'packaged',
    action: 'none',
    guard: SCREEN,
    handle: revokeReverseLogin,
    responses: { 200: answer.reverseLogin },
  }),
  readScene: route({
    call: 'GET /api/scene-results/{ref}',
    summary: "Read a scene's user and parameters",
    action: 'none',
    guard: CONFIDENTIAL_APP,
    handle: readScene,
    responses: { 200: answer.scannedScene },
  }),
  reportSceneResult: route({
    call: 'POST /api/scene-results',
    summary: "Tell a scene's screen how it went",
    action: 'none',
    guard: CONFIDENTIAL_APP,
    body: resultBody,
    handle: reportResult,
    responses: { 204: null },
  }),
  followPublicScene: route({
    call: 'GET /go/{name}',
    summary: 'Count a scan of a public scene, and go to its callback',
    action: 'none',
    ...PAGE,
    handle: followPublicScene,
  }),
} satisfies RouteTable;
