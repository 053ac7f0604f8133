import type { RouteTable } from '@/lib/platform/http/route';

export const APPS_ROUTES = {} satisfies RouteTable;
