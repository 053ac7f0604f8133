import { SIGNED_IN, VISITOR } from '@/lib/core/session/authentication/guards';
import { queryOf } from '@/lib/platform/http/context';
import { pageHeaders } from '@/lib/platform/http/page-headers';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { PAGE } from '@/lib/platform/pages/page-route';
import { authorization } from '@/lib/shared/api-types';
import { createWidgetCode, framingOrigin, showEmbed, showTransfer } from './handlers';
import { widgetCodeBody } from './schemas';

export const WIDGET_ROUTES = {
  showEmbed: route({
    call: 'GET /embed',
    summary: "The widget's frame",
    ...PAGE,
    headers: ({ request, services: { settings } }) =>
      pageHeaders(settings.PUBLIC_URL, framingOrigin(settings, queryOf(request))),
    action: 'use_account',
    guard: VISITOR,
    handle: showEmbed,
  }),
  showTransfer: route({
    call: 'GET /embed/transfer',
    summary: "Where the widget's popup lands",
    ...PAGE,
    action: 'use_account',
    guard: VISITOR,
    handle: showTransfer,
  }),
  createWidgetCode: route({
    call: 'POST /api/widget/code',
    summary: "Get an authorization code for the widget's frame",
    action: 'use_account',
    guard: SIGNED_IN,
    body: widgetCodeBody,
    handle: createWidgetCode,
    responses: { 200: authorization },
  }),
} satisfies RouteTable;
