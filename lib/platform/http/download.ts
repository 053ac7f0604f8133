import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { Call } from './context';
import { content, type HttpResponse } from './respond';

export interface Download {
  name: string;
  contentType: string;
  /** The next is asked for only when the reader has taken the one before, so one is in memory at a time. */
  parts: AsyncIterable<string>;
  /** Ends the file when a part fails. The status has been sent by then, so the file itself has to tell. */
  brokenOff: string;
}

/** A file of any length. */
export function download(
  { id, request, services }: Call,
  { name, contentType, parts, brokenOff }: Download,
): HttpResponse {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      for await (const part of parts) {
        yield Buffer.from(part);
        await letOthersRun();
      }
    } catch (err) {
      services.log.warn({ err, request_id: id }, 'A download broke off');
      yield Buffer.from(brokenOff);
    }
  }
  const answer = content(contentType, request.method === 'HEAD' ? undefined : bytes());
  Object.assign(answer.headers, { 'content-disposition': `attachment; filename="${name}"`, 'x-accel-buffering': 'no' });
  return answer;
}
