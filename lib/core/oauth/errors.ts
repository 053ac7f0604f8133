// What a program gets from an OAuth endpoint when it is refused: JSON with `error`, which a page on any origin can read.

import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, problemResponse } from '@/lib/platform/http/respond';
import type { Problem, ProblemCode } from '@/lib/shared/problem';

const ERRORS: Partial<Record<ProblemCode, string>> = {
  untrusted_network: 'access_denied',
  rate_limited: 'slow_down',
  unavailable: 'temporarily_unavailable',
  internal: 'server_error',
};

/** No cookie is involved, and whether an app may call from an origin is decided before it gets anything. */
export function readableAnywhere({ headers }: Call, answer: HttpResponse): HttpResponse {
  answer.headers.vary = 'Origin';
  answer.headers['access-control-allow-origin'] = headers.get('origin') || '*';
  answer.headers['access-control-expose-headers'] = 'WWW-Authenticate, Retry-After, DPoP-Nonce';
  return answer;
}

export function oauthRefusal(call: Call, problem: Problem): HttpResponse {
  const { code, message, extras } = problem;
  const error = extras.oauthError ?? ERRORS[code] ?? 'invalid_request';
  const answer = problemResponse(problem);
  answer.headers['content-type'] = 'application/json; charset=utf-8';
  // RFC 6749 allows no quotation mark in a description.
  answer.body = JSON.stringify({ error, error_description: message.replaceAll('"', ''), code, detail: message });
  if (error === 'access_denied') answer.status = 400;
  return readableAnywhere(call, answer);
}
