import { getServices } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import { readBody } from './body';
import { type Call, contextFrom } from './context';
import { corsHeaders } from './cors';
import { type Incoming, MAX_BODY_BYTES, tooLarge } from './incoming';
import { logRequest } from './request-log';
import { type HttpResponse, problemResponse } from './respond';
import { answerOnce } from './retries';
import type { Route } from './route';
import type { Match } from './router';

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem('internal', 'The server failed to handle the request. Its log has the cause.', { cause: error });
}

function checkShape({ headers, params }: Call, limit: number): void {
  // Checked here, so that it also holds for routes that never read their body.
  if (Number(headers.get('content-length')) > limit) throw tooLarge(limit);
  // PostgreSQL would fail on a zero byte, and no id has one.
  if (Object.values(params).some((value) => value.includes('\0'))) {
    throw new Problem('not_found', 'The path holds a zero byte.');
  }
}

function admit(route: Route, call: Call): unknown {
  return route.action === 'none' ? route.guard?.admit(call, route.action) : route.guard.admit(call, route.action);
}

async function respond(route: Route, call: Call): Promise<HttpResponse> {
  if (route.guard) call.caller = await admit(route, call);
  if (route.body) call.body = await readBody(call.request, route.body, route.guard && route.largeBody);
  if (route.body && route.guard?.repeatsAfterBody) call.caller = await admit(route, call);
  return route.handle(call);
}

/** Takes a request through its route, whichever server it came by. A thrown Problem becomes the answer. */
export async function runRoute({ route, path, params }: Match, request: Incoming): Promise<HttpResponse> {
  const startedAt = performance.now();
  const context = contextFrom(getServices(), request.headers);
  const call: Call = Object.assign(context, { request, params, caller: undefined, body: undefined });
  let answer: HttpResponse;
  let problem: Problem | undefined;
  let added = route.headers?.(call);
  try {
    checkShape(call, (route.guard && route.largeBody)?.bytes ?? MAX_BODY_BYTES);
    if (route.cors) added = { ...added, ...corsHeaders(call, route.cors === 'packaged') };
    answer = await (route.retryable ? answerOnce(call, () => respond(route, call)) : respond(route, call));
  } catch (error) {
    problem = asProblem(error);
    answer = route.refusal?.(call, problem) ?? problemResponse(problem);
  }
  // A notice forbids every frame by itself, unless its route has a policy of its own.
  if (route.headers) delete answer.headers['x-frame-options'];
  Object.assign(answer.headers, added)['x-request-id'] = call.id;
  if (call.cookies.size > 0) answer.cookies = [...(answer.cookies ?? []), ...call.cookies.values()];
  logRequest(call, path, answer.status, performance.now() - startedAt, problem);
  return answer;
}
