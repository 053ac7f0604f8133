import type { z } from 'zod';
import { miniProgramBody } from '@/lib/connect/providers/mini-program';
import { widgetCodeBody } from '@/lib/connect/widget/schemas';
import * as accounts from '@/lib/core/accounts/schemas';
import { claimBody } from '@/lib/core/login/claim-route';
import * as login from '@/lib/core/login/schemas';
import * as reverse from '@/lib/core/reverse/schemas';
import * as answer from './answers';

export const CREDENTIALS = {
  session: { type: 'apiKey', in: 'cookie', name: 'scanpass_session' },
  screenSecret: { type: 'http', scheme: 'bearer', description: 'The `secret` that came with the code' },
  scannerToken: { type: 'http', scheme: 'bearer', description: "A trusted issuer's JWT, or a mini-program's token" },
  accessToken: { type: 'http', scheme: 'bearer', description: 'The OAuth access token of an app with `reverse: true`' },
  metricsToken: { type: 'http', scheme: 'bearer', description: 'METRICS_TOKEN' },
};

export interface Operation {
  /** The method and the path. */
  call: string;
  summary: string;
  /** Any one of these will do. */
  by?: (keyof typeof CREDENTIALS)[];
  /** The very schema that the handler validates with. */
  body?: z.ZodType;
  query?: Record<string, string>;
  /** By status: a schema for JSON, a media type for anything else, or null for no body. */
  answers: Record<number, z.ZodType | string | null>;
}

const SESSION: Operation['by'] = ['session'];
const SCREEN: Operation['by'] = ['screenSecret'];
const PHONE: Operation['by'] = ['session', 'scannerToken'];
const HELD = { after: 'Hold the answer until the version is higher than this, or the hold ends' };
const STREAM = { 200: 'text/event-stream' };
const RETURN = { return_to: 'Where to go afterwards' };

// prettier-ignore
export const OPERATIONS: Record<string, Operation> = {
  signUp: { call: 'POST /api/accounts', summary: 'Make an account', body: accounts.signUpBody, answers: { 201: answer.session } },
  signIn: { call: 'POST /api/session', summary: 'Sign in by password', body: accounts.signInBody, answers: { 200: answer.session } },
  showSession: { call: 'GET /api/session', summary: 'Read the session', by: SESSION, answers: { 200: answer.session } },
  refreshSession: { call: 'POST /api/session/refresh', summary: 'Renew the cookie if due', by: SESSION, answers: { 200: answer.session } },
  signOut: { call: 'DELETE /api/session', summary: 'Sign out', by: SESSION, answers: { 204: null } },
  listDevices: { call: 'GET /api/sessions', summary: 'List the signed-in devices', by: SESSION, answers: { 200: answer.devices } },
  revokeOtherDevices: { call: 'DELETE /api/sessions', summary: 'End all other sessions', by: SESSION, answers: { 204: null } },
  revokeDevice: { call: 'DELETE /api/sessions/{id}', summary: 'End one session', by: SESSION, answers: { 204: null } },
  updateProfile: { call: 'PATCH /api/account', summary: 'Change the nick or avatar', by: SESSION, body: accounts.profileBody, answers: { 200: answer.session } },
  deleteAccount: { call: 'DELETE /api/account', summary: 'Delete the account', by: SESSION, body: accounts.deletionBody, answers: { 204: null } },
  changePassword: { call: 'POST /api/account/password', summary: 'Change the password', by: SESSION, body: accounts.passwordBody, answers: { 204: null } },
  listActivity: { call: 'GET /api/account/activity', summary: 'List recent sign-ins and refusals', by: SESSION, answers: { 200: answer.activity } },
  showAvatar: { call: 'GET /api/avatars/{name}', summary: 'Fetch an avatar', answers: { 200: 'image/*' } },

  createLogin: { call: 'POST /api/qr', summary: 'Make a login code', body: login.createBody, answers: { 201: answer.newLogin } },
  pollLogin: { call: 'GET /api/qr/{key}', summary: 'Read a login', by: SCREEN, query: HELD, answers: { 200: answer.login } },
  streamLogin: { call: 'GET /api/qr/{key}/events', summary: 'Follow a login', by: SCREEN, answers: STREAM },
  claimLogin: { call: 'POST /api/qr/{key}/claim', summary: 'Take the session', by: SCREEN, body: claimBody, answers: { 200: answer.claim } },
  lookUpLogin: { call: 'POST /api/qr/lookup', summary: 'Find a login by its short code', by: PHONE, body: login.lookupBody, answers: { 200: answer.found } },
  scanLogin: { call: 'POST /api/qr/{key}/scan', summary: 'Scan a login', by: PHONE, answers: { 200: answer.scan } },
  confirmLogin: { call: 'POST /api/qr/{key}/confirm', summary: 'Approve a login', by: PHONE, body: login.confirmBody, answers: { 200: answer.confirmed } },
  cancelLogin: { call: 'POST /api/qr/{key}/cancel', summary: 'Refuse a login', by: PHONE, answers: { 200: answer.empty } },

  createHandover: { call: 'POST /api/reverse', summary: 'Make a reverse code', by: ['session', 'accessToken'], body: reverse.createBody, answers: { 201: answer.newHandover } },
  pollHandover: { call: 'GET /api/reverse/{auth_code}', summary: 'Read a reverse code', by: SCREEN, query: HELD, answers: { 200: answer.handover } },
  streamHandover: { call: 'GET /api/reverse/{auth_code}/events', summary: 'Follow a reverse code', by: SCREEN, answers: STREAM },
  redeemHandover: { call: 'POST /api/reverse/{auth_code}/redeem', summary: 'Spend a reverse code', body: reverse.redeemBody, answers: { 200: answer.redeemed, 202: answer.requested } },
  approveHandover: { call: 'POST /api/reverse/{auth_code}/approve', summary: 'Allow the phone that asked', by: SCREEN, answers: { 200: answer.handover } },
  cancelHandover: { call: 'POST /api/reverse/{auth_code}/cancel', summary: 'Withdraw a reverse code', by: SCREEN, answers: { 200: answer.handover } },
  revokeHandover: { call: 'POST /api/reverse/{auth_code}/revoke', summary: 'Sign out the phone that took it', by: SCREEN, answers: { 200: answer.handover } },

  createWidgetCode: { call: 'POST /api/widget/code', summary: "Get an authorization code for the widget's frame", by: SESSION, body: widgetCodeBody, answers: { 200: answer.authorization } },
  startProviderSignIn: { call: 'GET /api/auth/signin/{provider}', summary: 'Go to a provider', query: RETURN, answers: { 303: null } },
  finishProviderSignIn: { call: 'GET /api/auth/callback/{provider}', summary: 'Come back from a provider', answers: { 303: null } },
  exchangeMiniProgramCode: { call: 'POST /api/auth/token/{provider}', summary: "Exchange a mini-program's login code", body: miniProgramBody, answers: { 200: answer.scannerToken } },

  showHealth: { call: 'GET /healthz', summary: 'Whether the process runs', answers: { 200: answer.healthy } },
  showReadiness: { call: 'GET /readyz', summary: 'Whether logins can work', answers: { 200: answer.healthy } },
  showMetrics: { call: 'GET /metrics', summary: 'Prometheus metrics', by: ['metricsToken'], answers: { 200: 'text/plain' } },
};
