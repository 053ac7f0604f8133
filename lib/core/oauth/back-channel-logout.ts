// OpenID Connect Back-Channel Logout.

import { BACK_CHANNEL_LOGOUT } from '@/lib/core/session/back-channel-logouts';
import { signJwt } from '@/lib/core/signing-keys/jwt';
import { randomToken } from '@/lib/platform/base/tokens';
import { postTo } from '@/lib/platform/outbox/http-post';
import { findApp } from '@/lib/platform/settings/apps';

const TOKEN_SECONDS = 120;
const TIMEOUT_MS = 4000;

export const LOGOUT_SENDER = BACK_CHANNEL_LOGOUT.sender(
  async (services, { client_id, user_id, session_id }) => {
    const { settings } = services;
    const uri = findApp(settings, client_id)?.backchannel_logout_uri;
    if (!uri) return;
    const iat = Math.floor(Date.now() / 1000);
    const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
    const parties = { iss: settings.PUBLIC_URL, aud: client_id, sub: user_id, sid: session_id };
    const claims = { ...parties, events, jti: randomToken(), iat, exp: iat + TOKEN_SECONDS };
    const logout_token = await signJwt(services, claims, 'logout+jwt');
    await postTo(settings.outboundProxies, uri, {
      channel: 'logout',
      body: new URLSearchParams({ logout_token }),
      timeoutMs: TIMEOUT_MS,
    });
  },
  { leaseMs: TIMEOUT_MS + 2000, atOnce: 50, warning: 'An app could not be told of a logout' },
);
