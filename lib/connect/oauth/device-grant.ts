// RFC 8628 on Scanpass's own codes. oidc-provider authenticates the client and issues the tokens.

import type { AdapterPayload, KoaContextWithOIDC } from 'oidc-provider';
import { DEFAULT_SCOPE, grantApp, loginOf } from '@/lib/core/apps/grants';
import { findCode } from '@/lib/core/codes/records';
import { claimSession } from '@/lib/core/login/claim';
import { loginRef } from '@/lib/core/login/keys';
import { openLogin } from '@/lib/core/login/logins';
import type { Login } from '@/lib/core/login/protocol';
import { tokenMatches } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/call';

// A poll is one cheap read, so a short interval is offered and `slow_down` is never needed.
const POLL_INTERVAL_SECONDS = 2;

export async function deviceAuthorization(call: Call, { oidc }: KoaContextWithOIDC): Promise<object> {
  const { scope = DEFAULT_SCOPE, nonce } = oidc.params as { scope?: string; nonce?: string };
  const { key, secret, user_code, qr_url, expires_in } = await openLogin(call, {
    clientId: oidc.client?.clientId,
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

/** The login behind a device code, in the shape from which oidc-provider answers a poll. Claims a confirmed one. */
export async function pollDeviceCode(
  call: Call,
  { oidc }: KoaContextWithOIDC,
  deviceCode: string,
): Promise<AdapterPayload | undefined> {
  const [key, secret] = deviceCode.split('.');
  const clientId = oidc.client?.clientId;
  if (secret === undefined || clientId === undefined) return undefined;
  const login = await findCode<Login>(call.services.live, loginRef(key));
  if (!login) return { clientId, exp: 1 };
  if (!login.deviceGrant || login.clientId !== clientId || !tokenMatches(secret, login.secretHash)) return undefined;

  const pending = { clientId, exp: Math.ceil(login.expiresAt / 1000) };
  const denied = { ...pending, error: 'access_denied', errorDescription: 'The login was cancelled.' };
  if (login.state === 'waiting' || login.state === 'scanned') return pending;
  if (login.state === 'cancelled') return denied;
  if (login.state === 'claimed') return undefined;

  const session = await claimSession(call, login, { clientId, cookieless: true });
  if (!session) return denied;
  if (!session.isNew) return undefined;
  const grantId = await grantApp(call.services, loginOf(session), clientId);
  return { ...pending, ...login.deviceGrant, ...loginOf(session), grantId };
}
