import { pageHeaders } from '@/lib/platform/http/page-headers';
import type { Route } from '@/lib/platform/http/route';
import { unavailablePage } from './unavailable-page';

/** What the middleware does for Next's pages, for a page that a route draws. */
export const PAGE: Pick<Route, 'headers' | 'refusal'> = {
  headers: ({ services }) => pageHeaders(services.settings.PUBLIC_URL),
  refusal: (call, { code }) => (code === 'unavailable' ? unavailablePage(call) : undefined),
};
