import { ApiError, noteCall } from '@/lib/browser/request';
import { withRetryKey } from '@/lib/browser/request-once';
import type { FieldError } from '@/lib/shared/faults';
import type { ProblemCode } from '@/lib/shared/problem';

export const ADMIN_API = '/api/admin/';
// A test mail may take 40 s.
const TIMEOUT_MS = 50_000;

export class AdminError extends ApiError {
  readonly errors: FieldError[];

  constructor(problem: { code?: ProblemCode; detail?: string; field?: string; errors?: FieldError[] }) {
    super(problem);
    this.errors = problem.errors ?? [];
  }
}

/** An answer with its ETag. Both are absent for an entry that does not exist yet. */
export interface Tagged<Entry> {
  entry?: Entry;
  etag?: string;
}

async function send<Entry>(
  method: string,
  path: string,
  body?: object,
  headers?: Record<string, string>,
): Promise<Tagged<Entry>> {
  const response = await fetch(ADMIN_API + path, {
    method,
    headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
    body: body && JSON.stringify(body),
    // Under the page's own policy, some browsers would send "Origin: null".
    referrerPolicy: 'origin',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => Promise.reject(new ApiError()));
  const answer: unknown = await response.json().catch(() => undefined);
  // It was cut off, or came from something in front of Scanpass.
  if (response.status === 200 && answer === undefined) throw new ApiError();
  if (response.ok) return { entry: answer as Entry, etag: response.headers.get('etag') ?? undefined };
  const code = response.status === 413 ? 'too_large' : undefined;
  throw new AdminError({ code, detail: `The server answered ${response.status}.`, ...(answer as object) });
}

/** The console's own, so that the login pages' scripts carry none of it. `path` is such as `scenes/checkout`. */
export function adminRequest<Entry>(...call: Parameters<typeof send>): Promise<Tagged<Entry>> {
  const [method, path, body, headers] = call;
  noteCall(method);
  if (method !== 'PUT') return send(...call);
  return withRetryKey(call, ({ retryKey }) => send(method, path, body, { ...headers, 'retry-key': retryKey }));
}
