import { z } from 'zod';
import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { bearerToken, type Call } from '@/lib/platform/http/context';
import { content, type HttpResponse, json } from '@/lib/platform/http/respond';
import { bearerScheme, type Guard, route, type RouteTable } from '@/lib/platform/http/route';
import { Problem } from '@/lib/shared/problem';
import { DOCTOR, showObservedRequest } from './doctor-handler';

function showHealth(): HttpResponse {
  return json({ status: 'ok' });
}

async function showReadiness({ services: { checkDatabase, ephemeral } }: Call): Promise<HttpResponse> {
  await Promise.all([ephemeral.check(), checkDatabase()]);
  return json({ status: 'ok' });
}

const PROMETHEUS: Guard<void> = {
  schemes: { metricsToken: bearerScheme('METRICS_TOKEN') },
  admit({ headers, services }) {
    const [token, expected] = [bearerToken(headers), services.settings.METRICS_TOKEN];
    if (token !== undefined && expected !== undefined && tokenMatches(token, hashToken(expected))) return;
    throw new Problem('unauthenticated', 'Set METRICS_TOKEN, and send it as "Authorization: Bearer <token>".');
  },
};

async function showMetrics({ services: { metrics } }: Call): Promise<HttpResponse> {
  return content(metrics.registry.contentType, await metrics.registry.metrics());
}

const healthy = z.object({ status: z.literal('ok') });

export const MONITORING_ROUTES = {
  showHealth: route({
    call: 'GET /healthz',
    summary: 'Whether the process runs',
    action: 'none',
    handle: showHealth,
    responses: { 200: healthy },
  }),
  showReadiness: route({
    call: 'GET /readyz',
    summary: 'Whether logins can work',
    action: 'none',
    handle: showReadiness,
    responses: { 200: healthy },
  }),
  showMetrics: route({
    call: 'GET /metrics',
    summary: 'Prometheus metrics',
    action: 'none',
    guard: PROMETHEUS,
    handle: showMetrics,
    responses: { 200: 'text/plain' },
  }),
  showSighting: route({
    call: 'GET /api/doctor',
    summary: 'How the request of `scanpass doctor` arrived',
    action: 'none',
    guard: DOCTOR,
    handle: showObservedRequest,
  }),
} satisfies RouteTable;
