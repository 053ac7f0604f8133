import { type Problem, PROBLEMS } from '@/lib/shared/problem';

export interface ResponseWriter {
  write(text: string): void;
  /** True while the reader has not taken what was written before. */
  isBackedUp(): boolean;
  end(): void;
}

export interface StreamedBody {
  /** Returns a function that stops it early. */
  pipeTo(writer: ResponseWriter): () => void;
}

/** What a handler answers with. Each answer owns its headers, so they can be added to. */
export interface HttpResponse {
  status: number;
  headers: Record<string, string>;
  /** `Set-Cookie` values. */
  cookies?: string[];
  body?: string | Uint8Array<ArrayBuffer> | StreamedBody | AsyncIterable<Uint8Array>;
}

export const API_POLICY = "default-src 'none'; frame-ancestors 'none'";

export function apiHeaders(): Record<string, string> {
  return {
    // These answers are short and hold secrets, so compressing them would cost time and could leak.
    'cache-control': 'no-store, no-transform',
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'content-security-policy': API_POLICY,
  };
}

export function content(contentType: string, body: HttpResponse['body'], status = 200): HttpResponse {
  const headers = apiHeaders();
  headers['content-type'] = contentType;
  return { status, headers, body };
}

export function json(body: unknown, status = 200): HttpResponse {
  return content('application/json', JSON.stringify(body), status);
}

export function noContent(): HttpResponse {
  return { status: 204, headers: apiHeaders() };
}

export function seeOther(location: string): HttpResponse {
  return { status: 303, headers: { ...apiHeaders(), location } };
}

/** RFC 9457. */
export function problemResponse({ code, message, extras }: Problem): HttpResponse {
  const { status, title } = PROBLEMS[code];
  const body = {
    title,
    status,
    code,
    error: extras.oauthError,
    detail: message,
    field: extras.field,
    state: extras.state,
    errors: extras.errors,
  };
  const answer = content('application/problem+json', JSON.stringify(body), status);
  if (extras.retryAfterSeconds !== undefined) answer.headers['retry-after'] = String(extras.retryAfterSeconds);
  if (status === 401) answer.headers['www-authenticate'] = 'Bearer';
  Object.assign(answer.headers, extras.headers);
  return answer;
}
