// The three requests that clients send all day, answered ahead of oidc-provider. It remains the authority: each of these
// takes only the plain case and gives undefined for any other, and a test holds the two to the same answers.
import { unescape } from 'node:querystring';
import { findAccessToken } from '@/lib/core/apps/access-token';
import { hasPageAt } from '@/lib/core/apps/addresses';
import { CLAIMS, claimsOf } from '@/lib/core/apps/claims';
import { SCOPES } from '@/lib/core/apps/grants';
import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { readParameters } from '@/lib/platform/http/body';
import { bearerToken, type Call } from '@/lib/platform/http/call';
import { type Answer, content } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import { deviceAuthorization, findDeviceLogin } from './device-grant';
import { basicParts } from './leniency';

const FORM_TYPE = /^application\/x-www-form-urlencoded(; ?charset=utf-8)?$/i;
const PLAIN_SCOPE = /^[\w:./-]+( [\w:./-]+)*$/;
const PENDING = JSON.stringify({
  error: 'authorization_pending',
  error_description:
    "authorization request is still pending as the end-user hasn't yet completed the user interaction steps",
});

function isPlainFor({ headers, request }: Call, app: App | undefined): app is App {
  const origin = headers.get('origin');
  // Whoever accepts HTML may get a page in place of an error's JSON.
  if (!app || request.target.includes('?') || /text\//i.test(headers.get('accept') ?? '')) return false;
  return origin === null || hasPageAt(app, origin);
}

function answer({ headers }: Call, body: string, status = 200): Answer {
  const plain = content('application/json; charset=utf-8', body, status);
  const origin = headers.get('origin');
  plain.headers['cache-control'] = 'no-store';
  plain.headers.vary = 'Origin';
  plain.headers['access-control-allow-origin'] = origin ?? '*';
  plain.headers['access-control-expose-headers'] = 'WWW-Authenticate';
  return plain;
}

function authenticatedApp({ headers, services }: Call, form: URLSearchParams): App | undefined {
  const authorization = headers.get('authorization');
  const named = form.get('client_id');
  const [clientId, given] =
    authorization === null ? [named, form.get('client_secret') ?? ''] : basicParts(authorization);
  if (authorization !== null && (form.has('client_secret') || (named ?? clientId) !== clientId)) return undefined;
  const app = findApp(services.settings, clientId);
  if (app?.client_secret === undefined) return given === '' ? app : undefined;
  const spellings = authorization === null ? [given] : [given, unescape(given.replaceAll('+', ' '))];
  return spellings.some((secret) => tokenMatches(secret, hashToken(app.client_secret ?? ''))) ? app : undefined;
}

/** The form of an app that may use the device grant, if it has no field but these and the app's own, and none twice. */
async function deviceForm(call: Call, fields: string[]): Promise<{ app: App; form: URLSearchParams } | undefined> {
  if (call.request.method !== 'POST' || !FORM_TYPE.test(call.headers.get('content-type') ?? '')) return undefined;
  const form = await readParameters(call.request);
  if (form.size !== ['client_id', 'client_secret', ...fields].filter((name) => form.get(name)).length) return undefined;
  const app = authenticatedApp(call, form);
  return isPlainFor(call, app) && app.device_grant ? { app, form } : undefined;
}

export async function pendingPoll(call: Call): Promise<Answer | undefined> {
  const asked = await deviceForm(call, ['grant_type', 'device_code']);
  if (asked?.form.get('grant_type') !== 'urn:ietf:params:oauth:grant-type:device_code') return undefined;
  const login = await findDeviceLogin(call, asked.app.client_id, asked.form.get('device_code') ?? '');
  if (typeof login !== 'object' || (login.state !== 'waiting' && login.state !== 'scanned')) return undefined;
  call.isRoutine = true;
  return answer(call, PENDING, 400);
}

export async function newDeviceCode(call: Call): Promise<Answer | undefined> {
  const asked = await deviceForm(call, ['scope']);
  const given = asked?.form.get('scope') ?? undefined;
  if (!asked || (given !== undefined && !PLAIN_SCOPE.test(given))) return undefined;
  const scope = given && [...new Set(given.split(' '))].filter((name) => SCOPES.includes(name)).join(' ');
  return answer(call, JSON.stringify(await deviceAuthorization(call, asked.app.client_id, { scope })));
}

export async function userinfo(call: Call): Promise<Answer | undefined> {
  const { db, settings } = call.services;
  const given = call.request.method === 'GET' ? bearerToken(call.headers) : undefined;
  const token = given === undefined ? undefined : await findAccessToken(db, given);
  const scopes = token?.scope?.split(' ');
  if (!token || !scopes?.includes('openid') || !isPlainFor(call, findApp(settings, token.clientId))) return undefined;
  const claims = claimsOf(token.account, settings);
  const released = Object.entries(CLAIMS).flatMap(([scope, names]) => (scopes.includes(scope) ? names : []));
  return answer(call, JSON.stringify(Object.fromEntries(released.map((name) => [name, claims?.[name]]))));
}
