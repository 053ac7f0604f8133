import { Problem } from '@/lib/base/problem';
import { getServices } from '@/lib/base/services';
import { checkDeclaredLength } from './body';
import { type Call, visitFrom } from './call';
import { problemResponse } from './respond';

type Params = Record<string, string>;

export type Route = (request: Request, context?: { params: Params | Promise<Params> }) => Promise<Response>;

function failureResponse({ services: { log } }: Call, error: unknown): Response {
  if (!(error instanceof Problem)) {
    log.error({ err: error }, 'A request failed');
    return problemResponse(new Problem('internal', 'The server failed to handle the request. Its log has the cause.'));
  }
  if (error.code === 'unavailable' && error.cause) log.warn({ err: error }, 'A store did not answer');
  return problemResponse(error);
}

/** Makes a plain `(Request) => Response` function, in which a thrown Problem becomes its answer. */
export function route(handle: (call: Call) => Response | Promise<Response>): Route {
  return async (request, context) => {
    const call: Call = { ...visitFrom(getServices(), request.headers), request, params: (await context?.params) ?? {} };
    let response: Response;
    try {
      checkDeclaredLength(request);
      response = await handle(call);
    } catch (error) {
      response = failureResponse(call, error);
    }
    for (const cookie of call.cookies.values()) response.headers.append('set-cookie', cookie);
    for (const name in call.answerHeaders) response.headers.set(name, call.answerHeaders[name] ?? '');
    return response;
  };
}
