import { getServices } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import { type Call, visitFrom } from './call';
import { type Incoming, MAX_BODY_BYTES, tooLarge } from './incoming';
import { logRequest } from './request-log';
import { type Answer, problemAnswer } from './respond';
import { fromRequest, toResponse } from './web';

type Params = Record<string, string>;

export type Handler = (call: Call) => Answer | Promise<Answer>;

/** A route handler for Next. The fast lane calls its `answer`, so both run the same guards. */
export interface Route {
  (request: Request, context?: { params: Params | Promise<Params> }): Promise<Response>;
  answer(request: Incoming, params: Params): Promise<Answer>;
}

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem('internal', 'The server failed to handle the request. Its log has the cause.', { cause: error });
}

async function run(handle: Handler, request: Incoming, params: Params): Promise<Answer> {
  const startedAt = performance.now();
  const call: Call = Object.assign(visitFrom(getServices(), request.headers), { request, params });
  let answer: Answer;
  let problem: Problem | undefined;
  try {
    // Checked here, so that it also holds for routes that never read their body.
    if (Number(request.headers.get('content-length')) > MAX_BODY_BYTES) throw tooLarge();
    // PostgreSQL would fail on a zero byte, and no id has one.
    if (Object.values(params).some((value) => value.includes('\0'))) {
      throw new Problem('not_found', 'The path holds a zero byte.');
    }
    answer = await handle(call);
  } catch (error) {
    answer = problemAnswer((problem = asProblem(error)));
  }
  Object.assign(answer.headers, call.answerHeaders)['x-request-id'] = call.id;
  if (call.cookies.size > 0) answer.cookies = [...(answer.cookies ?? []), ...call.cookies.values()];
  logRequest(call, answer.status, performance.now() - startedAt, problem);
  return answer;
}

/** Makes a route in which a thrown Problem becomes the answer. */
export function route(handle: Handler): Route {
  const answer: Route['answer'] = (request, params) => run(handle, request, params);
  const respond = async (request: Request, context?: Parameters<Route>[1]): Promise<Response> =>
    toResponse(await answer(fromRequest(request), (await context?.params) ?? {}));
  return Object.assign(respond, { answer });
}
