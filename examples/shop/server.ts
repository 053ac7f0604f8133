import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import * as oidc from 'openid-client';
import { authRoutes } from './auth-routes';
import { checkoutRoutes } from './checkout';
import { lanternApp } from './lantern-app';
import { homePage, tvPage } from './pages';

interface ShopSettings {
  host: string;
  port: number;
  url: string;
  issuer: string;
  secret: string;
  /** Signs the Lantern app's scanner tokens. */
  appSecret: string;
}

export async function startShop({ host, port, url, issuer, secret, appSecret }: ShopSettings): Promise<void> {
  // Plain http is for trying things out; leave `execute` out in production.
  const scanpass = await oidc.discovery(new URL(issuer), 'shop', secret, undefined, {
    execute: [oidc.allowInsecureRequests],
  });

  const app = new Hono()
    // Another site's page must not be able to sign a visitor in or out, or order for them.
    .use(async (context, next) =>
      (context.req.header('origin') ?? url) === url ? next() : context.text('Forbidden', 403),
    )
    .route('/', authRoutes(scanpass, url))
    .route('/', checkoutRoutes({ baseUrl: issuer, clientId: 'shop', clientSecret: secret }))
    .route('/app', lanternApp({ baseUrl: issuer, issuer: url, secret: appSecret }))
    .get('/', (context) => context.html(homePage(issuer)))
    .get('/tv', (context) => context.html(tvPage(issuer)))
    .use(serveStatic({ root: 'examples/shop/static' }));

  await once(serve({ fetch: app.fetch, hostname: host, port, overrideGlobalObjects: false }), 'listening');
}
