import type { RouteTable } from '@/lib/platform/http/route';

export const PEOPLE_ROUTES = {} satisfies RouteTable;
