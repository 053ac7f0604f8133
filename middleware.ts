import { type NextRequest, NextResponse } from 'next/server';
import { appHeaderFor } from '@/components/shell/page-app';
import { codeHeaderFor, isCodePath } from '@/components/shell/page-qr-code';
import { keepPhoneToken } from '@/lib/core/reverse-login/phone-handlers';
import { signsIn } from '@/lib/core/reverse-login/scenes';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { tvUrlFor } from '@/lib/core/tv/redirect';
import { contextFrom, type RequestContext } from '@/lib/platform/http/context';
import { isTelevision, userAgentOf } from '@/lib/platform/http/device';
import { pageHeaders } from '@/lib/platform/http/page-headers';
import { withQuery } from '@/lib/platform/http/page-links';
import { toResponse } from '@/lib/platform/http/web';
import { unavailablePage } from '@/lib/platform/pages/unavailable-page';
import { getServices } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';

export const config = {
  runtime: 'nodejs',
  // Next's pages only. Static files have no session, and routes see to it themselves.
  matcher:
    '/((?!api/|oauth/|gate/|go/|\\.scanpass/|\\.well-known/|_next/|assets/|widget\\.js$|icon\\.svg$|favicon\\.ico$|healthz$|readyz$|metrics$|tv$|embed$|embed/transfer$).*)',
};

/** Next sends a redirect within its own origin as a bare path, so the host in request.url never shows. */
function redirect(request: NextRequest, path: string): Response {
  return NextResponse.redirect(new URL(path, request.url));
}

async function renewAndContinue(
  request: NextRequest,
  context: RequestContext,
  headers: Record<string, string>,
): Promise<Response> {
  const { pathname, search } = request.nextUrl;
  const tvAddress = isTelevision(userAgentOf(context.headers)) && tvUrlFor(pathname, search);
  if (tvAddress) return redirect(request, tvAddress);
  const codeHeader = await codeHeaderFor(context, pathname);
  if (pathname.startsWith('/reverse/')) keepPhoneToken(context);
  const appHeader = await appHeaderFor(context, pathname + search);
  const session = await findSession(context, 'due');
  if (!session && /^\/admin\b/.test(pathname)) {
    return redirect(request, withQuery('/signin', { return_to: pathname + search }));
  }
  const scene = /^\/scene\/(.+)/.exec(pathname)?.[1];
  // Not /account/secure, for which a QR login is not enough.
  const isPrivate = scene === undefined ? pathname === '/account' : signsIn(context.services.settings.config, scene);
  if (!session && isPrivate) {
    const kiosk = request.nextUrl.searchParams.get('kiosk') ?? undefined;
    return redirect(request, withQuery('/login', { return_to: pathname + search, kiosk }));
  }

  // The page renders with the cookie that came in, which still works. Passing it the new one would count as that
  // cookie's first use, and a browser that then lost this answer would be signed out.
  const forwarded = new Headers(request.headers);
  for (const [name, value] of Object.entries({ ...headers, ...codeHeader, ...appHeader })) forwarded.set(name, value);
  return NextResponse.next({ request: { headers: forwarded } });
}

export async function middleware(request: NextRequest): Promise<Response> {
  const context = contextFrom(getServices(), request.headers);
  const { settings, log } = context.services;
  const headers: Record<string, string> = { ...pageHeaders(settings.PUBLIC_URL), 'x-request-id': context.id };
  // Under no-referrer, their forms would be sent with `Origin: null`.
  if (isCodePath(request.nextUrl.pathname)) headers['referrer-policy'] = 'origin';

  const response = await renewAndContinue(request, context, headers).catch((err: unknown) => {
    if (!(err instanceof Problem) || err.code !== 'unavailable') throw err;
    log.warn({ request_id: context.id, err }, 'A page could not be served');
    return toResponse(unavailablePage(context));
  });
  for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
  // Also on a redirect, which a cache in front would otherwise give to people who are signed in.
  if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'no-store');
  for (const cookie of context.cookies.values()) response.headers.append('set-cookie', cookie);
  return response;
}
