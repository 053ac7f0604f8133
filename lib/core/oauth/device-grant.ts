// RFC 8628 on Scanpass's own codes. oidc-provider authenticates the client and issues the tokens.

import type { AdapterPayload } from 'oidc-provider';
import { claimExchangeRetry } from '@/lib/core/oauth/tokens/failed-exchanges';
import { DEFAULT_SCOPE, grantApp, knownScopes, loginOf } from '@/lib/core/oauth/tokens/grants';
import { rowId } from '@/lib/core/oauth/tokens/records';
import { findCode } from '@/lib/core/qr-codes/records';
import { claimSession } from '@/lib/core/qr-login/claim';
import { loginRef } from '@/lib/core/qr-login/login-keys';
import { openLogin } from '@/lib/core/qr-login/logins';
import type { Login } from '@/lib/core/qr-login/protocol';
import { optionalName } from '@/lib/platform/base/names';
import { tokenMatches } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/context';
import { Problem } from '@/lib/shared/problem';
import type { ProviderContext } from './provider-context';

// A poll is one cheap read, so a short interval is offered and `slow_down` is never needed.
const POLL_INTERVAL_SECONDS = 2;

export async function deviceAuthorization(
  call: Call,
  clientId: string | undefined,
  { scope: asked = '', nonce, device_name }: { scope?: string; nonce?: string; device_name?: string },
): Promise<object> {
  call.isRoutine = true;
  // A token with no scope that means anything here would be good for nothing.
  const scope = /^(offline_access)?$/.test(knownScopes(asked)) ? DEFAULT_SCOPE : asked;
  const { key, secret, user_code, qr_url, expires_in } = await openLogin(call, {
    clientId,
    deviceName: device_name && optionalName.parse(device_name),
    deviceGrant: { scope, nonce },
  });
  return {
    device_code: `${key}.${secret}`,
    user_code,
    verification_uri: `${call.services.settings.PUBLIC_URL}/link`,
    verification_uri_complete: qr_url,
    expires_in,
    interval: POLL_INTERVAL_SECONDS,
    // With these, a device can follow the event stream instead of polling.
    key,
    secret,
  };
}

/** `gone` when the code has expired or never was; undefined when it is not this app's. */
export async function findDeviceLogin(
  { services }: Call,
  clientId: string,
  deviceCode: string,
): Promise<Login | 'gone' | undefined> {
  const [key, secret] = deviceCode.split('.');
  if (secret === undefined) return undefined;
  const login = await findCode<Login>(services.ephemeral, loginRef(key));
  if (!login) return 'gone';
  return login.deviceGrant && login.clientId === clientId && tokenMatches(secret, login.secretHash) ? login : undefined;
}

/** The login behind a device code, in the shape from which oidc-provider answers a poll. Claims a confirmed one. */
export async function pollDeviceCode(
  current: ProviderContext,
  clientId: string,
  deviceCode: string,
): Promise<AdapterPayload | undefined> {
  const { call } = current;
  const login = await findDeviceLogin(call, clientId, deviceCode);
  if (typeof login !== 'object') return login && { clientId, exp: 1 };

  const pending = { clientId, exp: Math.ceil(login.expiresAt / 1000) };
  const denied = { ...pending, error: 'access_denied', errorDescription: 'The login was cancelled.' };
  if (login.state === 'waiting' || login.state === 'scanned') return pending;
  if (login.state === 'cancelled') return denied;
  const use = rowId('DeviceCode', deviceCode);
  const isRetry = await claimExchangeRetry(call.services.ephemeral, use);
  if (login.state === 'claimed' && !isRetry) return undefined;
  current.use = use;

  const session = await claimSession(call, login, { clientId, cookieless: true }).catch((error: unknown) => {
    if (!(error instanceof Problem) || (error.code !== 'not_allowed' && error.code !== 'too_far')) throw error;
  });
  if (!session) return denied;
  if (!session.isNew && !isRetry) return undefined;
  const grantId = await grantApp(call.services, session, clientId);
  if (grantId === undefined) return denied;
  return { ...pending, ...login.deviceGrant, ...loginOf(session), grantId };
}
