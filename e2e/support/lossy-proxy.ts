import { once } from 'node:events';
import { createServer, request } from 'node:http';

/**
 * One device's way to a server. `fault` is asked about each call of the API, and gives `request` or `answer` to lose it.
 * `lost` lists the calls that never arrived.
 */
export async function startLossyProxy({ port }) {
  const proxy = { fault: () => undefined, lost: [] };
  const server = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const fault = /^\/(api|oauth)\//.test(url) && proxy.fault(`${method} ${url}`);
    // Not by closing the connection, after which Chromium would repeat the request by itself.
    const fail = () => (outgoing.headersSent ? outgoing.destroy() : outgoing.writeHead(502).end());
    const lose = () => proxy.lost.push(`${method} ${url}`) && fail();
    if (fault === 'request') return lose();
    const upstream = request({ host: '127.0.0.1', port, method, path: url, headers, agent: false }, (answer) => {
      if (fault === 'answer') return answer.destroy() && fail();
      answer.on('error', fail).pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    });
    incoming.pipe(upstream.on('error', lose));
    outgoing.on('close', () => method === 'GET' && upstream.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const dispose = () => void server.close().closeAllConnections();
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}`, dispose });
}
