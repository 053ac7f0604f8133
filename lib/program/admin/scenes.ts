import type { RouteTable } from '@/lib/platform/http/route';

export const SCENES_ROUTES = {} satisfies RouteTable;
