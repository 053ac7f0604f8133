import { z } from 'zod';
import { dayOf, daysAfter, KEEP_COUNTS_DAYS, lengthOf } from '@/lib/core/statistics/days';
import { type Selection, sumCounts } from '@/lib/core/statistics/read';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { findApp } from '@/lib/platform/settings/apps';
import { reportOn } from '@/lib/runtime/doctor/report';
import { fieldError } from '@/lib/shared/faults';
import { doctorReport, type Overview, overview } from '@/lib/shared/overview-api-types';
import { invalidFields, Problem } from '@/lib/shared/problem';
import { ADMIN, EDITOR } from './guard';
import { queryNumber, queryText, readQuery } from './query';

const DEFAULT_DAYS = 30;
const DEFAULT_MAX_AGE_SECONDS = 300;

const day = z.iso
  .date({ error: 'must be a day, such as 2026-12-20', abort: true })
  .refine((text) => text >= '1970' && text < '9000', 'must be a day from 1970 to 8999');

const overviewQuery = z.object({
  from: day.optional(),
  to: day.optional(),
  days: queryNumber(1, KEEP_COUNTS_DAYS).optional(),
  kind: z.enum(['login', 'reverse'], 'must be login or reverse').optional(),
  app: queryText.optional(),
  scene: queryText.optional(),
});

function selectionOf(call: Call): Selection {
  const { from: given, to = dayOf(Date.now()), days, ...rest } = readQuery(call, overviewQuery);
  if (given !== undefined && days !== undefined) {
    throw new Problem('invalid_request', 'Give from or days, not both.', { field: 'from' });
  }
  const from = given ?? daysAfter(to, 1 - (days ?? DEFAULT_DAYS));
  if (from > to) throw invalidFields(fieldError('from', 'after_end', { end: to }));
  if (lengthOf(from, to) > KEEP_COUNTS_DAYS) {
    throw invalidFields(fieldError('from', 'too_many_days', { maximum: KEEP_COUNTS_DAYS }));
  }
  return { from, to, ...rest };
}

async function showOverview(call: Call): Promise<HttpResponse> {
  const { db, settings, counter } = call.services;
  const selection = selectionOf(call);
  // So that what has just happened on this node is in it. The job repeats a write that fails, and logs it.
  await counter.write().catch(() => undefined);
  const { seen, ...sums } = await sumCounts(db, selection);
  const { apps, scenes } = settings.config;
  const answer: Overview = {
    from: selection.from,
    to: selection.to,
    kept_days: KEEP_COUNTS_DAYS,
    ...sums,
    choices: {
      apps: [...new Set([...apps.map(({ client_id }) => client_id), ...seen.apps])]
        .sort()
        .map((client_id) => ({ client_id, name: findApp(settings, client_id)?.name ?? client_id })),
      scenes: [...new Set([...Object.keys(scenes), ...seen.scenes])].sort(),
    },
  };
  return json(answer);
}

async function showFindings(call: Call): Promise<HttpResponse> {
  const { max_age = DEFAULT_MAX_AGE_SECONDS } = readQuery(
    call,
    z.object({ max_age: queryNumber(0, 86_400).optional() }),
  );
  return json(await reportOn(call.services, max_age * 1000));
}

export const OVERVIEW_ROUTES = {
  showOverview: route({
    call: 'GET /api/admin/overview',
    summary: 'Count QR codes by day, app and scene',
    action: 'administer',
    guard: EDITOR,
    query: {
      from: 'The first day in UTC, such as 2026-12-01',
      to: 'The last day (default: today)',
      days: `How many days, in place of from (default: ${DEFAULT_DAYS})`,
      kind: 'login or reverse',
      app: 'A client_id',
      scene: "A scene's name",
    },
    handle: showOverview,
    responses: { 200: overview },
  }),
  showFindings: route({
    call: 'GET /api/admin/doctor',
    summary: "Doctor's findings on the node that answers",
    action: 'administer',
    guard: ADMIN,
    query: { max_age: `Check again if the findings are older, in seconds (default: ${DEFAULT_MAX_AGE_SECONDS})` },
    handle: showFindings,
    responses: { 200: doctorReport },
  }),
} satisfies RouteTable;
