import { createParser } from 'eventsource-parser';
import type { Lifetime } from './lifetime';
import { exchange } from './request';

// The server sends the current view at once, and a comment every 15 s. Longer silence means a proxy holds them back.
const FIRST_EVENT_MS = 2500;
const SILENCE_MS = 20_000;

/**
 * Reads a code's event stream until it ends. Resolves true if it worked, so that it is worth opening again.
 * EventSource cannot be used: it has no way to send the secret outside the URL.
 */
export async function readStream(
  url: string,
  secret: string,
  lifetime: Lifetime,
  onData: (data: unknown) => void,
): Promise<boolean> {
  const span = lifetime.child();
  let working = false;
  const giveUp = (): void => {
    working = false;
    span.end();
  };
  let cancelWatchdog = span.after(FIRST_EVENT_MS, giveUp);
  span.on('offline', giveUp);

  const parser = createParser({
    onEvent({ event, data }) {
      working = true;
      if (event === 'state') onData(JSON.parse(data));
    },
  });

  await exchange('GET', url, { bearer: secret }, span, async ({ body }) => {
    if (!body) return;
    const reader = body.getReader();
    span.onEnd(() => void reader.cancel().catch(() => undefined));
    const decoder = new TextDecoder();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      parser.feed(decoder.decode(chunk.value, { stream: true }));
      if (!working) continue;
      cancelWatchdog();
      cancelWatchdog = span.after(SILENCE_MS, giveUp);
    }
    // Whatever went wrong, the poll that follows will name it.
  }).catch(() => undefined);
  return working;
}
