// Next's router costs several times what these handlers do, and waiting screens call them all day.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { claimLogin } from '@/lib/core/login/claim-route';
import { confirmLogin, scanLogin } from '@/lib/core/login/phone-routes';
import { createLogin, pollLogin, streamLogin } from '@/lib/core/login/screen-routes';
import { pollHandover, streamHandover } from '@/lib/core/reverse/screen-routes';
import { NodeExchange } from '@/lib/platform/http/node';
import type { Route } from '@/lib/platform/http/route';

// Only the usual spelling of a path matches. Any other goes to Next, and from there to the same handler.
const LANES: Partial<Record<string, [RegExp, Route][]>> = {
  GET: [
    [/^\/api\/qr\/(?<key>[\w-]{22,})(?:\?|$)/, pollLogin],
    [/^\/api\/qr\/(?<key>[\w-]{22,})\/events(?:\?|$)/, streamLogin],
    [/^\/api\/reverse\/(?<auth_code>[\w-]+)(?:\?|$)/, pollHandover],
    [/^\/api\/reverse\/(?<auth_code>[\w-]+)\/events(?:\?|$)/, streamHandover],
  ],
  POST: [
    [/^\/api\/qr(?:\?|$)/, createLogin],
    // A person is watching the screen while these run.
    [/^\/api\/qr\/(?<key>[\w-]{22,})\/scan(?:\?|$)/, scanLogin],
    [/^\/api\/qr\/(?<key>[\w-]{22,})\/confirm(?:\?|$)/, confirmLogin],
    [/^\/api\/qr\/(?<key>[\w-]{22,})\/claim(?:\?|$)/, claimLogin],
  ],
};

/** Answers the request and returns true if it is for a hot route. */
export function takeFastLane(request: IncomingMessage, response: ServerResponse): boolean {
  for (const [path, route] of LANES[request.method ?? ''] ?? []) {
    const match = path.exec(request.url ?? '');
    if (!match) continue;
    const exchange = new NodeExchange(request, response);
    route
      .answer(exchange, match.groups ?? {})
      .then((answer) => exchange.send(answer))
      .catch((error: Error) => response.destroy(error));
    return true;
  }
  return false;
}
