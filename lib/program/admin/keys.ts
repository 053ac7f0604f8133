import type { RouteTable } from '@/lib/platform/http/route';

export const KEYS_ROUTES = {} satisfies RouteTable;
