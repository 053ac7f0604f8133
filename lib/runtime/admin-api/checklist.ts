import { isSignUpUndecided } from '@/lib/core/accounts/sign-up';
import { searchAudit } from '@/lib/core/audit/search';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { type Checklist, checklist } from '@/lib/shared/admin-api-types';
import { freshSettings } from './console-settings';
import { ADMIN } from './guard';

async function showChecklist(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  return json({
    https: settings.PUBLIC_URL.startsWith('https:'),
    signup: !isSignUpUndecided(settings),
    app: settings.config.apps.length > 0,
    mail: settings.SMTP_URL !== undefined,
    backup: (await searchAudit(call.services.db, { action: 'backup.exported' }, 1)).length > 0,
  } satisfies Checklist);
}

export const CHECKLIST_ROUTES = {
  showChecklist: route({
    call: 'GET /api/admin/checklist',
    summary: 'Which of the first steps are done',
    action: 'administer',
    guard: ADMIN,
    handle: showChecklist,
    responses: { 200: checklist },
  }),
} satisfies RouteTable;
