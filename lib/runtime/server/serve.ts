import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer, type Server } from 'node:http';
import { format } from 'node:util';
import type { Log } from '@/lib/platform/base/log';
import { NodeExchange } from '@/lib/platform/http/node';
import { runRoute } from '@/lib/platform/http/run-route';
import type { Settings } from '@/lib/platform/settings/settings';
import { findRoute } from '@/lib/runtime/routes/table';
import { announceReady, firstAdminAdvice } from './banner';
import { startServices } from './open-services';
import { prepareRequest } from './prepare-request';
import { stopOnSignal } from './shutdown';

// Next's router costs many times what a route does, so it is left with the pages and the static files.

/** Answers the request and returns true if it is for a route. */
export function takeFastLane(request: IncomingMessage, response: ServerResponse): boolean {
  const match = findRoute(request.method ?? '', request.url ?? '');
  if (!match) return false;
  const exchange = new NodeExchange(request, response);
  runRoute(match, exchange)
    .then((answer) => exchange.send(answer))
    .catch((error: Error) => response.destroy(error));
  return true;
}

// Longer than the idle timeout of common load balancers, so that they close first.
const KEEP_ALIVE_MS = 75_000;
const REQUEST_TIMEOUT_MS = 30_000;
// Node looks only every 30 s by itself, which would double that limit.
const TIMEOUT_CHECK_MS = 1000;
// The gate's check carries all the cookies of a guarded site.
const MAX_HEADER_BYTES = 64 * 1024;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Stop the other program, or set PORT.',
  EACCES: 'this user may not use that port. Set PORT to 1024 or higher.',
  EADDRNOTAVAIL: 'this machine does not have that IP address. Check HOST.',
  ENOTFOUND: 'that name is unknown. Check HOST.',
};

async function listen(server: Server, { HOST, PORT }: Settings): Promise<void> {
  try {
    await once(server.listen({ host: HOST, port: PORT, backlog: 4096 }), 'listening');
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Error(`Scanpass cannot listen on ${HOST}:${PORT}: ${LISTEN_FAULTS[code] ?? message}`, { cause });
  }
}

/** Next prints as it starts, and every line of our output must be JSON. */
async function intoLog(log: Log, work: () => Promise<void>): Promise<void> {
  const print = console.log;
  console.log = (...words: unknown[]) => log.debug(format(...words));
  await work().finally(() => (console.log = print));
}

/** Serves the Next app in `appDir` until the process is told to stop. */
export async function serve(settings: Settings, appDir: string, mode: 'production' | 'development'): Promise<void> {
  Object.assign(process.env, { NODE_ENV: mode, NEXT_TELEMETRY_DISABLED: '1' });
  const services = await startServices(settings);
  const server = createServer({
    maxHeaderSize: MAX_HEADER_BYTES,
    keepAliveTimeout: KEEP_ALIVE_MS,
    requestTimeout: REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: TIMEOUT_CHECK_MS,
  });

  // Loaded late, because Next and React read NODE_ENV as they load.
  const { default: next } = await import('next');
  // Next takes over every request with an Upgrade header, for hot reload. A proxy's check of a WebSocket has one too.
  const httpServer = mode === 'development' ? server : createServer();
  const app = next({ dir: appDir, dev: mode === 'development', port: settings.PORT, httpServer });
  await (mode === 'production' ? intoLog(services.log, () => app.prepare()) : app.prepare());
  const handleWithNext = app.getRequestHandler();
  // Only what goes through Next is reloaded when its source changes.
  const hasFastLane = settings.FAST_LANE === 'on' && mode === 'production';

  server.on('request', (request, response) => {
    prepareRequest(request);
    if (!hasFastLane || !takeFastLane(request, response)) void handleWithNext(request, response);
  });
  await listen(server, settings);
  // Such as a connection that could not be accepted. With no listener it would end the process.
  server.on('error', (err) => services.log.error({ err }, 'The listening socket failed'));
  stopOnSignal(server, services);
  announceReady(services, await firstAdminAdvice(services));
}
