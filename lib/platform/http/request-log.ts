import type { Level } from 'pino';
import type { Problem } from '@/lib/shared/problem';
import type { Call } from './call';

function levelOf({ request: { method, target } }: Call, problem?: Problem): Level {
  if (problem?.code === 'internal') return 'error';
  if (problem?.code === 'unavailable') return 'warn';
  // Waiting screens read and replace codes all day. Anything else that changes something is worth a line.
  const routine = method === 'GET' || method === 'HEAD' || method === 'OPTIONS' || target === '/api/qr';
  return routine ? 'debug' : 'info';
}

/** The path with `{name}` for each parameter, and no query: either may hold a code. */
function routeOf({ request, params }: Call): string {
  const names = new Map(Object.entries(params).map(([name, value]) => [value, `{${name}}`]));
  const segments = request.target.replace(/\?.*/s, '').split('/');
  return segments.map((segment) => (segment.includes('%') ? '{…}' : (names.get(segment) ?? segment))).join('/');
}

export function logRequest(call: Call, status: number, elapsedMs: number, problem?: Problem): void {
  const { log } = call.services;
  const level = levelOf(call, problem);
  if (!log.isLevelEnabled(level)) return;
  const { id: request_id, address, request } = call;
  const ms = Math.round(elapsedMs * 10) / 10;
  log[level](
    {
      request_id,
      method: request.method,
      route: routeOf(call),
      status,
      code: problem?.code,
      ms,
      address,
      err: problem?.cause,
    },
    'request',
  );
}
