import { z } from 'zod';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { DOCTOR, showObservedRequest } from './doctor-handler';
import { PROMETHEUS, showHealth, showMetrics, showReadiness } from './handlers';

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
