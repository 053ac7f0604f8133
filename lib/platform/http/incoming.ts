import type { Readable } from 'node:stream';
import getRawBody, { type RawBodyError } from 'raw-body';
import { Problem } from '@/lib/shared/problem';

export const MAX_BODY_BYTES = 16 * 1024;

export type HeaderReader = Pick<Headers, 'get'>;

/** The little that handlers need of a request. It is cheap to provide from node:http, which a whole Request is not. */
export interface Incoming {
  readonly method: string;
  /** The path and the query. The host in a request's URL cannot be trusted. */
  readonly target: string;
  readonly headers: HeaderReader;
  /** May be called again; the first call's limit holds. Rejects with a Problem when the body is over the limit or breaks off. */
  bytes(limit?: number): Promise<Uint8Array>;
  /** Calls back if the client goes away, though never before it has returned. Returns a function that stops listening. */
  onAbort(listener: () => void): () => void;
}

export const tooLarge = (limit: number): Problem =>
  new Problem('too_large', `The body is over the limit of ${limit} bytes.`);

export function readCapped(stream: Readable, limit: number): Promise<Uint8Array> {
  return getRawBody(stream, { limit }).catch(({ status }: RawBodyError) => {
    // The library has stopped listening, and the rest of the body may still break off.
    stream.on('error', () => undefined);
    if (status === 413) throw tooLarge(limit);
    throw new Problem('invalid_request', 'The connection closed before the whole body arrived.');
  });
}
