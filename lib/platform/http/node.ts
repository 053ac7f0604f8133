// Between handlers and node:http, for the fast lane.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { gzipSync } from 'node:zlib';
import Negotiator from 'negotiator';
import { type HeaderReader, type Incoming, MAX_BODY_BYTES, readCapped } from './incoming';
import type { HttpResponse, ResponseWriter } from './respond';

const NO_BODY = Promise.resolve(new Uint8Array());

/** A class, because each of many thousand waiting screens holds one. */
export class NodeExchange implements Incoming, HeaderReader, ResponseWriter {
  #body?: Promise<Uint8Array>;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {}

  get method(): string {
    return this.request.method ?? 'GET';
  }

  get target(): string {
    return this.request.url ?? '/';
  }

  get headers(): HeaderReader {
    return this;
  }

  get(name: string): string | null {
    return this.request.headers[name]?.toString() ?? null;
  }

  bytes(limit = MAX_BODY_BYTES): Promise<Uint8Array> {
    const { request } = this;
    if (!request.headers['transfer-encoding'] && !Number(request.headers['content-length'])) return NO_BODY;
    // What is over the limit is dropped as it comes, so that the connection stays usable.
    return (this.#body ??= readCapped(request, limit).finally(() => request.resume()));
  }

  onAbort(listener: () => void): () => void {
    if (this.response.destroyed) queueMicrotask(listener);
    this.response.on('close', listener);
    return () => this.response.off('close', listener);
  }

  write(text: string): void {
    // Node would hold the text until the end of this tick, behind the answer to the phone that caused it.
    this.response.cork();
    this.response.write(text);
    this.response.uncork();
  }

  isBackedUp(): boolean {
    return this.response.writableLength > 0;
  }

  end(): void {
    this.response.end();
  }

  /** Pages only, as Next does for its own. */
  #compressed(body: string | Uint8Array, headers: HttpResponse['headers']): string | Uint8Array {
    if (!headers['content-type']?.startsWith('text/html') || headers['cache-control']?.includes('no-transform')) {
      return body;
    }
    headers.vary = 'accept-encoding';
    if (new Negotiator(this.request).encoding(['gzip']) === undefined) return body;
    headers['content-encoding'] = 'gzip';
    return gzipSync(body, { level: 1 });
  }

  send({ status, headers, cookies, body }: HttpResponse): void {
    const { response } = this;
    if (cookies) response.setHeader('set-cookie', cookies);
    if (typeof body === 'object' && 'pipeTo' in body) {
      response.writeHead(status, headers);
      body.pipeTo(this);
    } else if (typeof body === 'object' && Symbol.asyncIterator in body) {
      // It fails when the reader leaves, which is no fault.
      pipeline(body, response.writeHead(status, headers), () => undefined);
    } else {
      const bytes = body && this.#compressed(body, headers);
      if (status !== 204) headers['content-length'] = String(Buffer.byteLength(bytes ?? ''));
      response.writeHead(status, headers).end(bytes);
    }
  }
}
