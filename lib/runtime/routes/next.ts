import { brandOf } from '@/lib/platform/brand/brand';
import type { Incoming } from '@/lib/platform/http/incoming';
import { localeOf } from '@/lib/platform/http/locale';
import type { HttpResponse } from '@/lib/platform/http/respond';
import { runRoute } from '@/lib/platform/http/run-route';
import { fromRequest, toResponse } from '@/lib/platform/http/web';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { noticePage } from '@/lib/platform/pages/notice-page';
import { getServices } from '@/lib/platform/services/services';
import { findRoute } from './table';

const METHODS = ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT'];

/** What Next answers where it has no file, or a file without that method. It cannot tell behind a catch-all. */
function unrouted({ method, target, headers }: Incoming): HttpResponse {
  if (METHODS.some((other) => findRoute(other, target))) {
    const allow = METHODS.filter((other) => other === 'OPTIONS' || findRoute(other, target)).join(', ');
    return method === 'OPTIONS' ? { status: 204, headers: { allow } } : { status: 405, headers: {} };
  }
  const locale = localeOf(headers);
  const { notFoundTitle: title, notFoundText: text, toStart: label } = messagesIn(locale).common;
  const [brand, links] = [brandOf(getServices().settings), [{ href: '/login', label }]];
  return noticePage({ locale, brand, look: { name: 'search' }, title, text, links, status: 404 });
}

/** What every route file in app/ exports, for the requests that come by Next's router. */
export async function handle(request: Request): Promise<Response> {
  const incoming = fromRequest(request);
  const match = findRoute(incoming.method, incoming.target);
  return toResponse(match ? await runRoute(match, incoming) : unrouted(incoming));
}

export { handle as DELETE, handle as GET, handle as OPTIONS, handle as PATCH, handle as POST, handle as PUT };
