// Orders and their payments. A real shop keeps them in its database.

import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { readScene, reportSceneResult, type ResultOptions, type SceneResult } from 'scanpass/server';
import { currentLogin, customerId } from './logins';
import { checkoutPage, noticePage } from './pages';

interface Order {
  id: string;
  buyerId: string;
  buyerName: string;
  paidAt?: Date;
}

/** Nothing is awaited between the check and the record, so two posts at once cannot both pay. */
function pay(order: Order, card: unknown): { onPhone: string; onTv: SceneResult } | undefined {
  if (order.paidAt) {
    const message = 'This order is already paid.';
    return { onPhone: message, onTv: { outcome: 'done', message } };
  }
  if (card === undefined) return undefined;
  if (card !== 'good') {
    const message = 'The card was declined. Try another on your phone.';
    return { onPhone: 'The card was declined.', onTv: { outcome: 'failed', message } };
  }
  order.paidAt = new Date();
  return { onPhone: 'Paid. Look at the TV.', onTv: { outcome: 'done', message: 'Paid. Thank you!' } };
}

export function checkoutRoutes(scanpass: ResultOptions): Hono {
  const orders = new Map<string, Order>();
  // The payment stands whether or not the TV hears of it.
  const tellTv = (ref: string, result: SceneResult): Promise<unknown> =>
    reportSceneResult({ ref, ...result }, scanpass).catch(console.error);

  return new Hono()
    .post('/orders', (context) => {
      const login = currentLogin(context);
      if (!login) return context.json({}, 401);
      const id = randomUUID().slice(0, 8);
      orders.set(id, { id, buyerId: login.userId, buyerName: login.name });
      return context.json({ order: id });
    })
    .on(['GET', 'POST'], '/checkout', async (context) => {
      const { card } = await context.req.parseBody();
      // The order and the user come from Scanpass, whatever the phone's URL or cookies say.
      const ref = context.req.query('scanpass_ref') ?? '';
      const scan = await readScene(ref, scanpass);
      if (scan?.scene !== 'checkout') {
        const text = 'This page has expired, or this phone was signed out. Get a new QR code on the TV.';
        return context.html(noticePage('Scan again', text), 410);
      }
      // A screen can ask for any order.
      const order = orders.get(scan.params.order ?? '');
      if (order?.buyerId !== customerId(scan.user)) {
        await tellTv(ref, { outcome: 'failed', message: 'You have no such order.' });
        return context.html(noticePage('No such order', 'Order again on the TV.'), 404);
      }
      const status = pay(order, card);
      if (status) await tellTv(ref, status.onTv);
      return context.html(checkoutPage(order.id, order.buyerName, order.paidAt !== undefined, status?.onPhone));
    });
}
