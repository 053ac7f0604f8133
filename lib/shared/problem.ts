import type { FaultParam, FieldError } from './faults';

export const PROBLEMS = {
  invalid_request: { status: 400, title: 'The request is not valid' },
  invalid_callback: { status: 400, title: 'That destination is not allowed' },
  wrong_number: { status: 400, title: 'Wrong number' },
  same_password: { status: 400, title: 'That is the old password' },
  unauthenticated: { status: 401, title: 'Not signed in' },
  wrong_credentials: { status: 401, title: 'Wrong username or password' },
  forbidden: { status: 403, title: 'Not allowed' },
  sign_in_required: { status: 403, title: 'A full sign-in is needed' },
  account_disabled: { status: 403, title: 'The account is disabled' },
  not_allowed: { status: 403, title: 'This account may not use that app' },
  check_required: { status: 403, title: 'Re-authentication is needed' },
  untrusted_network: { status: 403, title: 'That app takes no codes from this network' },
  too_far: { status: 403, title: 'The devices are not on one network' },
  recently_paired: { status: 403, title: 'The pairing can still be undone' },
  not_found: { status: 404, title: 'Not found' },
  already_scanned: { status: 409, title: 'Someone else scanned this code' },
  wrong_state: { status: 409, title: 'The code is not at that step' },
  username_taken: { status: 409, title: 'That username is taken' },
  email_taken: { status: 409, title: 'Another account has that email' },
  last_way_in: { status: 409, title: 'That is the last sign-in method' },
  declared_in_file: { status: 409, title: 'scanpass.yaml declares that' },
  last_admin: { status: 409, title: 'That is the last admin' },
  expired: { status: 410, title: 'The code is no longer valid' },
  stale: { status: 412, title: 'That has changed since it was read' },
  too_large: { status: 413, title: 'The request is too large' },
  rate_limited: { status: 429, title: 'Too many requests' },
  internal: { status: 500, title: 'Something went wrong' },
  unavailable: { status: 503, title: 'Temporarily unavailable' },
} as const;

export type ProblemCode = keyof typeof PROBLEMS;

export interface ProblemExtras {
  errors?: FieldError[];
  /** The field of the request that is at fault. */
  field?: string;
  /** The state of the code that refused the request. */
  state?: string;
  retryAfterSeconds?: number;
  /** OAuth's name for it, where that is more exact than the code. */
  oauthError?: string;
  headers?: Record<string, string>;
  /** For the log; never sent. */
  cause?: unknown;
}

const BRAND = Symbol.for('scanpass.problem');

/** A refusal that the caller is told about. Its message is the public `detail`. */
export class Problem extends Error {
  override readonly name = 'Problem';
  readonly [BRAND] = true;

  constructor(
    readonly code: ProblemCode,
    detail: string,
    readonly extras: ProblemExtras = {},
  ) {
    super(detail, { cause: extras.cause });
  }

  /** The server, the middleware and the routes are bundled apart, each with its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): value is Problem {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

// Any part may quote the request.
const brief = (text: string): string => (text.length > 500 ? `${text.slice(0, 500)}…` : text);

function briefParam(value: FaultParam): FaultParam {
  if (typeof value === 'object') return value.slice(0, 20).map(brief);
  return typeof value === 'string' ? brief(value) : value;
}

export function invalidFields(...faults: FieldError[]): Problem {
  const errors = faults.map(({ path, code, params, message }) => ({
    path: brief(path),
    code,
    params: Object.fromEntries(Object.entries(params).map(([name, value]) => [name, briefParam(value)])),
    message: brief(message),
  }));
  const detail = errors.map(({ path, message }) => `${path || 'The body'} ${message}.`).join(' ');
  return new Problem('invalid_request', detail, { field: errors[0]?.path.split('.')[0] || undefined, errors });
}

export function unavailable(part: string, cause?: unknown): Problem {
  return new Problem('unavailable', `The ${part} is not answering. Try again shortly.`, {
    retryAfterSeconds: 2,
    cause,
  });
}
