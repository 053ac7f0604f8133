import { type NextRequest, NextResponse } from 'next/server';
import { getServices } from '@/lib/base/services';
import { visitFrom } from '@/lib/http/call';
import { pageHeaders } from '@/lib/http/page-headers';
import { withReturn } from '@/lib/http/page-links';
import { findSession } from '@/lib/session/authenticate';
import { renewIfDue } from '@/lib/session/renew';
import { framingOrigin } from '@/lib/widget/framing';

export const config = {
  runtime: 'nodejs',
  // Pages only. Static files have no session, and the API's handlers check it themselves.
  matcher: '/((?!api/|oauth/|\\.well-known/|_next/|assets/|widget\\.js$|icon\\.svg$|favicon\\.ico$).*)',
};

const PRIVATE_PAGE = /^\/(account|scene)(\/|$)/;

export async function middleware(request: NextRequest): Promise<NextResponse> {
  const visit = visitFrom(getServices(), request.headers);
  const found = await findSession(visit);
  const session = found && (await renewIfDue(visit, found));
  const { pathname, search, searchParams } = request.nextUrl;

  if (!session && PRIVATE_PAGE.test(pathname)) {
    // Next sends a redirect within its own origin as a bare path, so the host in request.url never shows.
    return NextResponse.redirect(new URL(withReturn('/login', pathname + search), request.url));
  }

  // The page renders with the cookie that came in, which still works. Passing it the new one would count as that
  // cookie's first use, and a browser that then lost this answer would be signed out.
  const { settings } = visit.services;
  const headers = pageHeaders(
    settings.PUBLIC_URL,
    pathname === '/embed' ? framingOrigin(settings, searchParams) : undefined,
  );
  const forwarded = new Headers(request.headers);
  for (const [name, value] of Object.entries(headers)) forwarded.set(name, value);
  const response = NextResponse.next({ headers, request: { headers: forwarded } });
  for (const cookie of visit.cookies.values()) response.headers.append('set-cookie', cookie);
  return response;
}
