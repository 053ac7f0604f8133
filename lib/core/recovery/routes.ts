import { z } from 'zod';
import { session } from '@/lib/core/session/answers';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { askBody, askForRecovery, recover, recoveryBody } from './handlers';

export const RECOVERY_ROUTES = {
  askForRecovery: route({
    call: 'POST /api/recovery',
    summary: 'Have a recovery link mailed',
    by: OWN_ORIGIN,
    body: askBody,
    handle: askForRecovery,
    answers: { 202: z.object({}) },
  }),
  recover: route({
    call: 'POST /api/recovery/redeem',
    summary: 'Spend a recovery link',
    by: OWN_ORIGIN,
    body: recoveryBody,
    handle: recover,
    answers: { 200: session },
  }),
} satisfies RouteTable;
