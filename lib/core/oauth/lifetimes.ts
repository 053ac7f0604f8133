import { GRANT_SECONDS } from '@/lib/core/oauth/tokens/grants';
import { AUTHORIZATION_CODE_SECONDS } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { IDLE_LIMIT_MS } from '@/lib/core/session/sessions';
import type { Settings } from '@/lib/platform/settings/settings';

const HOUR_SECONDS = 3600;
// An access token outlives `next_refresh_time` by this much, so that a late renewal leaves no gap.
const RENEWAL_MARGIN_SECONDS = 600;

type Kind =
  'AccessToken' | 'AuthorizationCode' | 'DeviceCode' | 'Grant' | 'IdToken' | 'Interaction' | 'RefreshToken' | 'Session';

/** In seconds, by oidc-provider's name for each kind of record. */
export function lifetimes(settings: Settings): Record<Kind, number> {
  return {
    AccessToken: settings.REFRESH_SECONDS + RENEWAL_MARGIN_SECONDS,
    AuthorizationCode: AUTHORIZATION_CODE_SECONDS,
    DeviceCode: settings.CODE_TTL_SECONDS,
    Grant: GRANT_SECONDS,
    IdToken: HOUR_SECONDS,
    Interaction: HOUR_SECONDS,
    RefreshToken: IDLE_LIMIT_MS / 1000,
    Session: HOUR_SECONDS,
  };
}
