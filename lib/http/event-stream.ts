import { API_HEADERS } from './respond';

const HEARTBEAT_MS = 15_000;
const encoder = new TextEncoder();
const HEARTBEAT = ': alive\n\n';

const HEADERS = {
  ...API_HEADERS,
  'content-type': 'text/event-stream',
  // Without no-transform Next gzips the stream, at about 300 KB for each one that is open.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

export interface EventSink {
  send: (event: string, id: number, data: unknown) => void;
  close: () => void;
}

/** `start` returns its clean-up, which runs once, whichever side closes. It must not close before it returns. */
export function eventStream(signal: AbortSignal, start: (sink: EventSink) => () => void): Response {
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let open = true;

  const finish = (): void => {
    if (!open) return;
    open = false;
    clearInterval(heartbeat);
    signal.removeEventListener('abort', close);
    cleanUp();
  };
  const close = (): void => {
    if (open) controller.close();
    finish();
  };
  const write = (text: string): void => {
    if (open) controller.enqueue(encoder.encode(text));
  };

  const body = new ReadableStream<Uint8Array>({ start: (given) => void (controller = given), cancel: finish });
  const cleanUp = start({
    send: (event, id, data) => write(`event: ${event}\nid: ${id}\ndata: ${JSON.stringify(data)}\n\n`),
    close,
  });
  // A reader that has stopped reading gets no more heartbeats, so its queue cannot grow.
  const heartbeat = setInterval(() => (controller.desiredSize ?? 0) > 0 && write(HEARTBEAT), HEARTBEAT_MS);
  if (signal.aborted) close();
  else signal.addEventListener('abort', close);
  return new Response(body, { headers: HEADERS });
}
