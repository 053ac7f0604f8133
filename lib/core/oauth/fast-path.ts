// The requests that clients send all day, answered ahead of oidc-provider. Each function takes only the simple case and
// leaves any other to the library, and a test checks that both give the same responses.

import { releasedClaims } from '@/lib/core/oauth/tokens/claims';
import { knownScopes } from '@/lib/core/oauth/tokens/grants';
import { findToken } from '@/lib/core/oauth/tokens/tokens';
import { isNewUse, recordLastUse } from '@/lib/core/session/last-use';
import { optionalName } from '@/lib/platform/base/names';
import { bearerToken, type Call } from '@/lib/platform/http/context';
import type { HttpResponse } from '@/lib/platform/http/respond';
import { findApp } from '@/lib/platform/settings/apps';
import { deviceAuthorization, findDeviceLogin } from './device-grant';
import { type FastPathForm, fastPathResponse, fitsFastPath, hasOnly, readFastPathForm } from './fast-path-request';
import { refresh } from './refresh';

const PLAIN_SCOPE = /^[\w:./-]+( [\w:./-]+)*$/;
const PENDING = JSON.stringify({
  error: 'authorization_pending',
  error_description:
    "authorization request is still pending as the end-user hasn't yet completed the user interaction steps",
});

async function pendingPoll(call: Call, asked: FastPathForm): Promise<HttpResponse | undefined> {
  if (!asked.app.device_grant || !hasOnly(asked, 'grant_type', 'device_code')) return undefined;
  // So that a device learns of a missing or bad proof before its user has confirmed.
  if (asked.app.dpop === 'required' || call.headers.get('dpop')) return undefined;
  const login = await findDeviceLogin(call, asked.app.client_id, asked.form.get('device_code') ?? '');
  if (typeof login !== 'object' || (login.state !== 'waiting' && login.state !== 'scanned')) return undefined;
  call.isRoutine = true;
  return fastPathResponse(call, PENDING, 400);
}

export async function token(call: Call): Promise<HttpResponse | undefined> {
  const asked = await readFastPathForm(call);
  const grantType = asked?.form.get('grant_type');
  if (asked && grantType === 'refresh_token' && hasOnly(asked, 'grant_type', 'refresh_token')) {
    return fastPathResponse(
      call,
      JSON.stringify(await refresh(call, asked.app, asked.form.get('refresh_token') ?? '')),
    );
  }
  return asked && grantType === 'urn:ietf:params:oauth:grant-type:device_code' ? pendingPoll(call, asked) : undefined;
}

export async function newDeviceCode(call: Call): Promise<HttpResponse | undefined> {
  const asked = await readFastPathForm(call);
  const given = asked?.form.get('scope') ?? undefined;
  if (!asked?.app.device_grant || !hasOnly(asked, 'scope', 'device_name') || (given && !PLAIN_SCOPE.test(given))) {
    return undefined;
  }
  const { success, data: device_name } = optionalName.safeParse(asked.form.get('device_name') ?? '');
  if (!success) return undefined;
  const scope = given && knownScopes(given);
  return fastPathResponse(
    call,
    JSON.stringify(await deviceAuthorization(call, asked.app.client_id, { scope, device_name })),
  );
}

export async function userinfo(call: Call): Promise<HttpResponse | undefined> {
  const { settings } = call.services;
  const given = call.request.method === 'GET' ? bearerToken(call.headers) : undefined;
  const found = given === undefined ? undefined : await findToken(call.services, 'AccessToken', given);
  const scopes = found?.payload.scope?.split(' ');
  if (!found || !scopes?.includes('openid') || !fitsFastPath(call, findApp(settings, found.payload.clientId))) {
    return undefined;
  }
  if (isNewUse(found.session)) await recordLastUse(call.services, found.session);
  return fastPathResponse(call, JSON.stringify(releasedClaims(found.account, scopes, settings)));
}
