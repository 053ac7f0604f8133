import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { freePort } from '../../lib/tooling/testing/processes';

export function disposable(server) {
  return () => {
    if (!server.listening) return undefined;
    server.closeAllConnections();
    return once(server.close(), 'close');
  };
}

/** A server of the test's own. Its name is `localhost`, which makes it another site than Scanpass on 127.0.0.1. */
export async function startSite(answer) {
  const port = await freePort();
  const server = serve({ fetch: answer, port, hostname: '127.0.0.1', overrideGlobalObjects: false });
  await once(server, 'listening');
  return { port, url: `http://localhost:${port}`, directUrl: `http://127.0.0.1:${port}`, dispose: disposable(server) };
}

export const htmlAnswer = (body) =>
  new Response(`<!doctype html><html lang="en"><title>A site</title><body>${body}`, {
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
