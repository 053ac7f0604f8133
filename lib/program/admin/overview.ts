import type { RouteTable } from '@/lib/platform/http/route';

export const OVERVIEW_ROUTES = {} satisfies RouteTable;
