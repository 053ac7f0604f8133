// Between handlers and node:http, for the fast lane.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { brokenOff, type HeaderReader, type Incoming, MAX_BODY_BYTES, tooLarge } from './incoming';
import type { Answer, Outlet } from './respond';

/** A class, because each of many thousand waiting screens holds one. */
export class NodeExchange implements Incoming, HeaderReader, Outlet {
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

  bytes(): Promise<Uint8Array> {
    const { request } = this;
    return new Promise((resolve, reject) => {
      if (request.destroyed) return reject(brokenOff());
      const chunks: Buffer[] = [];
      let size = 0;
      request.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_BODY_BYTES) reject(tooLarge());
        else chunks.push(chunk);
      });
      request.on('end', () => resolve(Buffer.concat(chunks)));
      request.on('error', () => reject(brokenOff()));
    });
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

  send({ status, headers, cookies, body }: Answer): void {
    const { response } = this;
    if (cookies) response.setHeader('set-cookie', cookies);
    if (typeof body === 'object' && 'pipeTo' in body) {
      response.writeHead(status, headers);
      body.pipeTo(this);
    } else {
      if (body !== undefined) headers['content-length'] = String(Buffer.byteLength(body));
      response.writeHead(status, headers).end(body);
    }
  }
}
