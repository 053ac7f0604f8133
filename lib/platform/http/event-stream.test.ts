import { expect, onTestFinished, test, vi } from 'vitest';
import { EventStream } from './event-stream';
import { toResponse } from './web';

test('an hour of heartbeats adds nothing to what waits for a reader that has stopped', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const stream = new EventStream(() => undefined);
  stream.send('state', 1, {});
  const response = toResponse(stream.answer());
  await vi.advanceTimersByTimeAsync(3_600_000);
  stream.close();
  expect(await response.text()).toBe('event: state\nid: 1\ndata: {}\n\n');
});
