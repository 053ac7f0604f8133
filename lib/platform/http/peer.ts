import type { IncomingMessage } from 'node:http';
import { randomToken } from '@/lib/platform/base/tokens';
import type { HeaderReader } from './incoming';

// Handlers see headers only, and a client can send any header whose name it knows. So the name is random.
const NAME = Symbol.for('scanpass.peer-header');
const PEER_HEADER = ((globalThis as { [NAME]?: string })[NAME] ??= `x-peer-${randomToken().toLowerCase()}`);

const PROXY_HEADERS = ['forwarded', 'via', 'x-real-ip', 'x-forwarded-host', 'x-forwarded-proto', 'cf-connecting-ip'];

export interface Peer {
  address: string;
  /** `named`: it sent X-Forwarded-For. `unnamed`: it looks like a proxy, but does not say for whom in that header. */
  relay: 'named' | 'unnamed' | 'none';
}

function relayOf({ headers, httpVersion }: IncomingMessage): Peer['relay'] {
  if (headers['x-forwarded-for']) return 'named';
  // No browser speaks HTTP/1.0, but nginx does unless it is told otherwise.
  return httpVersion === '1.0' || PROXY_HEADERS.some((name) => headers[name]) ? 'unnamed' : 'none';
}

/** Records who is at the socket where handlers and pages can read it, before Next adds forwarding headers of its own. */
export function stampPeer(request: IncomingMessage): void {
  const stamp = `${relayOf(request)} ${request.socket.remoteAddress ?? ''}`;
  request.headers[PEER_HEADER] = stamp;
  request.rawHeaders.push(PEER_HEADER, stamp);
}

export function peerOf(headers: HeaderReader): Peer {
  const stamp = headers.get(PEER_HEADER) ?? 'none ';
  const space = stamp.indexOf(' ');
  return { address: stamp.slice(space + 1), relay: stamp.slice(0, space) as Peer['relay'] };
}
