import type { RouteTable } from '@/lib/platform/http/route';

export const AUDIT_ROUTES = {} satisfies RouteTable;
