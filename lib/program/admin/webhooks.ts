import type { RouteTable } from '@/lib/platform/http/route';

export const WEBHOOKS_ROUTES = {} satisfies RouteTable;
