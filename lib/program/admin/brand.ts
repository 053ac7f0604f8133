import type { RouteTable } from '@/lib/platform/http/route';

export const BRAND_ROUTES = {} satisfies RouteTable;
