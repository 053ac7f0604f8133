import { VISITOR } from '@/lib/core/session/authentication/guards';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { PAGE } from '@/lib/platform/pages/page-route';
import { showTv } from './page';

export const TV_ROUTES = {
  showTv: route({
    call: 'GET /tv',
    summary: 'The page for televisions',
    ...PAGE,
    action: 'use_account',
    guard: VISITOR,
    handle: showTv,
  }),
} satisfies RouteTable;
