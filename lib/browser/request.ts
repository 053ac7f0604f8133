import type { ProblemCode } from '@/lib/shared/problem';
import { isRecentEngine } from './browser-age';
import { Lifetime } from './lifetime';

const DEFAULT_TIMEOUT_MS = 10_000;

interface ProblemBody {
  code?: ProblemCode;
  detail?: string;
  field?: string;
  state?: string;
}

/** A failed call. Its code is `network` when no answer came from Scanpass itself. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly code: ProblemCode | 'network';
  readonly field?: string;
  readonly state?: string;

  constructor(
    problem: ProblemBody = {},
    readonly retryAfterSeconds = 0,
  ) {
    super(problem.detail ?? 'The server did not answer.');
    this.code = problem.code ?? 'network';
    this.field = problem.field;
    this.state = problem.state;
  }

  /** Whether the same call may succeed later. */
  get isPassing(): boolean {
    return ['network', 'unavailable', 'rate_limited', 'internal'].indexOf(this.code) !== -1;
  }
}

export function asApiError(error: unknown): ApiError {
  return error instanceof ApiError ? error : new ApiError();
}

export interface RequestOptions {
  body?: object;
  bearer?: string;
  /** See `requestOnce`. */
  retryKey?: string;
  timeoutMs?: number;
  /** Lets the request outlive its page. Old engines need more care: see `sendOnUnload`. */
  keepalive?: boolean;
  /** Ending it abandons the request. */
  lifetime?: Lifetime;
}

/** Sends a request and runs `consume` on a successful answer. Rejects with an ApiError, at the latest when `span` ends. */
export function exchange<Result>(
  method: string,
  url: string,
  { body, bearer, retryKey, keepalive }: RequestOptions,
  span: Lifetime,
  consume: (response: Response) => Promise<Result>,
): Promise<Result> {
  const headers: Record<string, string> = {};
  if (body) headers['content-type'] = 'application/json';
  if (bearer) headers.authorization = `Bearer ${bearer}`;
  if (retryKey) headers['retry-key'] = retryKey;
  const controller = typeof AbortController === 'undefined' ? undefined : new AbortController();

  const send = async (): Promise<Result> => {
    const response = await fetch(url, {
      method,
      headers,
      body: body && JSON.stringify(body),
      keepalive,
      credentials: 'same-origin',
      signal: controller?.signal,
      // The policy is for browsers that would send "Origin: null" under the page's own. Old Chromium does the same
      // for an empty referrer, so old engines send one: the bare origin.
      referrer: isRecentEngine() ? '' : undefined,
      referrerPolicy: 'origin',
    });
    if (response.ok) return consume(response);
    const problem = (await response.json().catch(() => ({}))) as ProblemBody;
    // A site's own session route says that much by its status alone.
    const fallback: ProblemBody = response.status === 401 ? { code: 'unauthenticated' } : {};
    const detail = `The server answered ${response.status}.`;
    throw new ApiError({ detail, ...fallback, ...problem }, Number(response.headers.get('retry-after')) || 0);
  };

  return new Promise<Result>((resolve, reject) => {
    const withdraw = span.onEnd(() => {
      controller?.abort();
      reject(new ApiError());
    });
    void send()
      .then(resolve, (error) => reject(asApiError(error)))
      .then(withdraw)
      .then(span.end);
  });
}

/** The latest call of `withRetryKey` that got no answer. */
export const retrying: { unanswered?: { asked: string; retryKey: string; passkey?: object } } = {};

/** A change or a removal may undo that call, whose kept answer would then be untrue. */
export function noteCall(method: string, retryKey?: string): void {
  if (!retryKey && (method === 'DELETE' || method === 'PATCH')) retrying.unanswered = undefined;
}

export function request<Result>(method: string, url: string, options: RequestOptions = {}): Promise<Result> {
  noteCall(method, options.retryKey);
  const span = options.lifetime?.child() ?? new Lifetime();
  span.after(options.timeoutMs ?? DEFAULT_TIMEOUT_MS, span.end);
  return exchange(method, url, options, span, async (response) =>
    response.status === 204 ? (undefined as Result) : ((await response.json()) as Result),
  );
}
