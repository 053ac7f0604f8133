// The least that node:http needs to hold a stream open and push a confirm to it: no checks, no store, no session.

import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';

const streams = new Map();
const event = (state) => `event: state\ndata: ${JSON.stringify({ state })}\n\n`;

createServer({ keepAliveTimeout: 75_000 }, (request, response) => {
  const [, , , key, verb] = request.url.split('/');
  if (verb === 'events') {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(event('waiting'));
    streams.set(
      key,
      response.on('close', () => streams.delete(key)),
    );
    return;
  }
  if (verb === 'scan' || verb === 'confirm') {
    // Flushed at once, as Scanpass does.
    const stream = streams.get(key);
    stream.cork();
    stream.write(event(verb === 'scan' ? 'scanned' : 'confirmed'));
    stream.uncork();
  }
  if (verb === 'claim') streams.get(key).end(event('claimed'));
  response.statusCode = key ? 200 : 201;
  response.end(JSON.stringify(key ? { via: 'qr' } : { key: randomUUID(), secret: '' }));
}).listen({ port: Number(process.env.PORT), host: '127.0.0.1', backlog: 4096 });
