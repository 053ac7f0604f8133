import { z } from 'zod';
import { json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { warning } from '@/lib/shared/admin-api-types';
import { freshSettings } from './console-settings';
import { EDITOR } from './guard';

export const WARNINGS_ROUTES = {
  listWarnings: route({
    call: 'GET /api/admin/warnings',
    summary: 'What the console has stored that is not in use, and why',
    action: 'administer',
    guard: EDITOR,
    async handle(call) {
      const { storedWarnings } = await freshSettings(call);
      return json({
        warnings: storedWarnings.filter(
          ({ kind }) => call.caller.role === 'admin' || kind === 'scenes' || kind === 'brand',
        ),
      });
    },
    responses: { 200: z.object({ warnings: z.array(warning) }) },
  }),
} satisfies RouteTable;
