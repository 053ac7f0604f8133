import type { RouteTable } from '@/lib/platform/http/route';

export const GATE_ROUTES = {} satisfies RouteTable;
