// Between handlers and the Request and Response that Next's router deals in.

import { Readable } from 'node:stream';
import { type Incoming, MAX_BODY_BYTES, readCapped } from './incoming';
import type { HttpResponse, StreamedBody } from './respond';

export function fromRequest(request: Request): Incoming {
  const { pathname, search } = new URL(request.url);
  let body: Promise<Uint8Array> | undefined;
  return {
    method: request.method,
    target: pathname + search,
    headers: request.headers,
    bytes: (limit = MAX_BODY_BYTES) =>
      (body ??= readCapped(Readable.from(request.body ?? [], { highWaterMark: 0 }), limit)),
    onAbort(listener) {
      if (request.signal.aborted) queueMicrotask(listener);
      request.signal.addEventListener('abort', listener);
      return () => request.signal.removeEventListener('abort', listener);
    },
  };
}

function toStream(body: StreamedBody): ReadableStream<Uint8Array> {
  let stop: () => void;
  let cancelled = false;
  return new ReadableStream({
    start(controller) {
      stop = body.pipeTo({
        write: (text) => controller.enqueue(Buffer.from(text)),
        isBackedUp: () => (controller.desiredSize ?? 0) <= 0,
        end: () => cancelled || controller.close(),
      });
    },
    cancel() {
      cancelled = true;
      stop();
    },
  });
}

export function toResponse({ status, headers, cookies = [], body }: HttpResponse): Response {
  const content = typeof body === 'object' && 'pipeTo' in body ? toStream(body) : body;
  // Node's Response also takes an async iterable.
  const response = new Response(content as BodyInit, { status, headers });
  for (const cookie of cookies) response.headers.append('set-cookie', cookie);
  return response;
}
