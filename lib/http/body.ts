import type { z } from 'zod';
import { Problem } from '@/lib/base/problem';

export const MAX_BODY_BYTES = 16 * 1024;

const tooLarge = (): Problem => new Problem('too_large', `The body is over the limit of ${MAX_BODY_BYTES} bytes.`);

async function readCappedStream(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_BODY_BYTES) throw tooLarge();
    chunks.push(chunk.value);
  }
  return Buffer.concat(chunks);
}

/** Runs for every route, also those that never read their body. */
export function checkDeclaredLength(request: Request): void {
  if (Number(request.headers.get('content-length')) > MAX_BODY_BYTES) throw tooLarge();
}

export async function readBytes(request: Request): Promise<Uint8Array> {
  try {
    // The HTTP parser holds a body to its declared length, so only a chunked one needs counting.
    if (request.headers.has('content-length')) return new Uint8Array(await request.arrayBuffer());
    return request.body ? await readCappedStream(request.body) : new Uint8Array();
  } catch (cause) {
    if (cause instanceof Problem) throw cause;
    throw new Problem('invalid_request', 'The connection closed before the whole body arrived.', { cause });
  }
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

function parseJson(bytes: Uint8Array): unknown {
  try {
    const text = utf8.decode(bytes);
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw new Problem('invalid_request', 'The body is not valid JSON in UTF-8.');
  }
}

const KINDS: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  object: 'a JSON object',
  record: 'a JSON object',
};

const plainWords: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== 'invalid_type') return undefined;
  return issue.input === undefined ? 'is required' : `must be ${KINDS[issue.expected] ?? issue.expected}`;
};

export function validate<Shape>(schema: z.ZodType<Shape>, input: unknown): Shape {
  const result = schema.safeParse(input, { error: plainWords });
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `${path.join('.') || 'The body'} ${message}.`);
  const field = result.error.issues[0]?.path[0];
  throw new Problem('invalid_request', faults.join(' '), { field: field === undefined ? undefined : String(field) });
}

/** An empty body counts as `{}`, and unknown keys are dropped. */
export async function readBody<Shape>(request: Request, schema: z.ZodType<Shape>): Promise<Shape> {
  return validate(schema, parseJson(await readBytes(request)));
}

/** The query of a GET, or the form in the body of a POST. */
export async function readParameters(request: Request): Promise<URLSearchParams> {
  if (request.method !== 'POST') return new URL(request.url).searchParams;
  return new URLSearchParams(Buffer.from(await readBytes(request)).toString());
}
