import type { RouteTable } from '@/lib/platform/http/route';

export const PICTURE_ROUTES = {} satisfies RouteTable;
