import type { IncomingMessage } from 'node:http';
import { randomToken } from '@/lib/base/tokens';
import type { HeaderReader } from './incoming';

// Handlers see headers only, and a client can send any header whose name it knows. So the name is random.
const NAME = Symbol.for('scanpass.peer-header');
const PEER_HEADER = ((globalThis as { [NAME]?: string })[NAME] ??= `x-peer-${randomToken().toLowerCase()}`);

/** Records the socket's address where handlers and pages can read it. */
export function stampPeer(request: IncomingMessage): void {
  const address = request.socket.remoteAddress ?? '';
  request.headers[PEER_HEADER] = address;
  request.rawHeaders.push(PEER_HEADER, address);
}

export function peerAddress(headers: HeaderReader): string | undefined {
  return headers.get(PEER_HEADER) || undefined;
}
