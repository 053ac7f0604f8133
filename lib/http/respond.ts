import { type Problem, PROBLEMS } from '@/lib/base/problem';

export const API_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
};

const JSON_HEADERS = { ...API_HEADERS, 'content-type': 'application/json' };

export function json(body: unknown, status = 200): Response {
  return new Response(JSON.stringify(body), { status, headers: JSON_HEADERS });
}

export function noContent(): Response {
  return new Response(null, { status: 204, headers: API_HEADERS });
}

export function seeOther(location: string): Response {
  return new Response(null, { status: 303, headers: { ...API_HEADERS, location } });
}

/** RFC 9457. */
export function problemResponse({ code, message, extras }: Problem): Response {
  const { status, title } = PROBLEMS[code];
  const headers: Record<string, string> = { ...API_HEADERS, 'content-type': 'application/problem+json' };
  if (extras.retryAfterSeconds !== undefined) headers['retry-after'] = String(extras.retryAfterSeconds);
  if (status === 401) headers['www-authenticate'] = 'Bearer';
  const body = { title, status, code, detail: message, field: extras.field, state: extras.state };
  return new Response(JSON.stringify(body), { status, headers });
}
