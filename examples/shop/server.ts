import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import * as oidc from 'openid-client';
import { authRoutes, redirectToLogin } from './auth-routes';
import { currentLogin } from './logins';
import { checkoutPage, homePage, tvPage } from './pages';

interface ShopSettings {
  host: string;
  port: number;
  url: string;
  issuer: string;
  secret: string;
}

export async function startShop({ host, port, url, issuer, secret }: ShopSettings): Promise<void> {
  // Plain http is for trying things out; leave `execute` out in production.
  const scanpass = await oidc.discovery(new URL(issuer), 'shop', secret, undefined, {
    execute: [oidc.allowInsecureRequests],
  });
  const buyerOfOrder = new Map<string, string>();

  const app = new Hono()
    // Another site's page must not be able to sign a visitor in or out, or order for them.
    .use(async (context, next) =>
      (context.req.header('origin') ?? url) === url ? next() : context.text('Forbidden', 403),
    )
    .route('/', authRoutes(scanpass, url))
    .get('/', (context) => context.html(homePage(issuer)))
    .get('/tv', (context) => context.html(tvPage(issuer)))
    .post('/orders', (context) => {
      const login = currentLogin(context);
      if (!login) return context.json({}, 401);
      const order = randomUUID().slice(0, 8);
      buyerOfOrder.set(order, login.userId);
      return context.json({ order });
    })
    .get('/checkout', async (context) => {
      const order = context.req.query('order') ?? '';
      const login = currentLogin(context);
      if (!login) return redirectToLogin(context, scanpass, url);
      if (buyerOfOrder.get(order) !== login.userId) return context.text(`${login.name} has no such order.`, 404);
      return context.html(checkoutPage(order, login.name));
    })
    .use(serveStatic({ root: 'examples/shop/static' }));

  await once(serve({ fetch: app.fetch, hostname: host, port, overrideGlobalObjects: false }), 'listening');
}
