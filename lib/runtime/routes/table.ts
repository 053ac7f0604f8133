import { CREDENTIAL_ROUTES } from '@/lib/core/accounts/credentials/routes';
import { ACCOUNT_ROUTES } from '@/lib/core/accounts/routes';
import { MAIL_ROUTES } from '@/lib/core/mail/routes';
import { OAUTH_ROUTES } from '@/lib/core/oauth/routes';
import { LOGIN_ROUTES } from '@/lib/core/qr-login/routes';
import { RECOVERY_ROUTES } from '@/lib/core/recovery/routes';
import { REVERSE_ROUTES } from '@/lib/core/reverse-login/routes';
import { SESSION_ROUTES } from '@/lib/core/session/authentication/routes';
import { TV_ROUTES } from '@/lib/core/tv/page';
import { APP_LINK_ROUTES } from '@/lib/integrations/app-links/routes';
import { GATE_ROUTES } from '@/lib/integrations/forward-auth/routes';
import { PROVIDER_ROUTES } from '@/lib/integrations/identity-providers/routes';
import { WIDGET_ROUTES } from '@/lib/integrations/widget/routes';
import { PICTURE_ROUTES } from '@/lib/platform/brand/routes';
import { json } from '@/lib/platform/http/respond';
import type { RouteTable } from '@/lib/platform/http/route';
import { createRouter } from '@/lib/platform/http/router';
import { ADMIN_ROUTES } from '@/lib/runtime/admin-api/routes';
import { MONITORING_ROUTES } from '@/lib/runtime/monitoring/routes';
import { describeRoutes } from './openapi';

let description: object | undefined;

/** Every route of the service. */
export const ROUTES: RouteTable = {
  ...SESSION_ROUTES,
  ...ACCOUNT_ROUTES,
  ...CREDENTIAL_ROUTES,
  ...MAIL_ROUTES,
  ...RECOVERY_ROUTES,
  ...LOGIN_ROUTES,
  ...REVERSE_ROUTES,
  ...TV_ROUTES,
  ...PROVIDER_ROUTES,
  ...OAUTH_ROUTES,
  ...WIDGET_ROUTES,
  ...GATE_ROUTES,
  ...APP_LINK_ROUTES,
  ...PICTURE_ROUTES,
  ...ADMIN_ROUTES,
  ...MONITORING_ROUTES,
  showOpenApi: {
    call: 'GET /api/openapi.json',
    summary: 'The description of the API',
    action: 'none',
    handle: ({ services }) =>
      json({ ...(description ??= describeRoutes(ROUTES)), servers: [{ url: services.settings.PUBLIC_URL }] }),
  },
};

export const findRoute = createRouter(ROUTES);
