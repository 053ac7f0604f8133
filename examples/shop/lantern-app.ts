// Stands in for the company's native app. A real one runs the scanner on the phone, and fetches the token from the
// company's server. Here both halves run on the shop's server, and the app's screens are web pages.

import { type Context, Hono } from 'hono';
import { getSignedCookie, setSignedCookie } from 'hono/cookie';
import { ApiError, createScanner, type Scanner } from 'scanpass/client';
import { signScannerToken, type TokenOptions } from 'scanpass/server';
import { appNotice, approvalPage, namePage, redeemPage, scanPage } from './app-pages';

const COOKIE = 'lantern_user';

interface Customer {
  userId: string;
  name: string;
}

/** The app's own sign-in is not Scanpass's business, so here a name is enough. */
async function appUser(context: Context, secret: string): Promise<Customer | undefined> {
  const name = await getSignedCookie(context, secret, COOKIE);
  return name ? { userId: `customer-${name.toLowerCase()}`, name } : undefined;
}

export function lanternApp(options: TokenOptions): Hono {
  const scannerFor = ({ userId, name }: Customer): Scanner =>
    createScanner({ baseUrl: options.baseUrl, token: () => signScannerToken({ id: userId, name }, options) });

  /** One screen of the app, for a user who is signed in to it. */
  const screen =
    (show: (scanner: Scanner, url: string, context: Context) => Promise<Response>) =>
    async (context: Context): Promise<Response> => {
      const url = context.req.query('url') ?? '';
      const user = await appUser(context, options.secret);
      if (!user) return context.html(namePage(url));
      if (!url) return context.html(scanPage(user.name));
      return show(scannerFor(user), url, context).catch((error: unknown) => {
        if (!(error instanceof ApiError)) throw error;
        return context.html(appNotice(error.message), 400);
      });
    };

  return new Hono()
    .post('/name', async (context) => {
      const { name = '', url = '' } = await context.req.parseBody<Record<string, string>>();
      await setSignedCookie(context, COOKIE, name.trim(), options.secret, { httpOnly: true, sameSite: 'Lax' });
      return context.redirect(`/app?${new URLSearchParams({ url })}`, 303);
    })
    .get(
      '/',
      screen(async (scanner, url, context) => {
        const kind = scanner.kindOf(url);
        if (kind === 'public') return context.redirect(url);
        return context.html(kind === 'reverse' ? redeemPage() : approvalPage(await scanner.scan(url)));
      }),
    )
    .post(
      '/',
      screen(async (scanner, url, context) => {
        const { answer, number } = await context.req.parseBody<Record<string, string>>();
        if (answer === 'redeem') return context.redirect((await scanner.redeem(url)).redirect, 303);
        if (answer === 'confirm') await scanner.confirm(url, { number, stay: true });
        else await scanner.cancel(url);
        return context.html(appNotice(answer === 'confirm' ? 'The screen is signed in.' : 'The login is cancelled.'));
      }),
    );
}
