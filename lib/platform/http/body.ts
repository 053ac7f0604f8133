import type { z } from 'zod';
import { errorOf, FOR_FAULTS } from '@/lib/platform/base/schema-faults';
import { invalidFields, Problem } from '@/lib/shared/problem';
import { checkBounds, type LargeBody } from './bounds';
import { queryOf } from './context';
import type { Incoming } from './incoming';

const MAX_ERRORS = 20;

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

export function validate<Shape>(schema: z.ZodType<Shape>, input: unknown): Shape {
  const plain = schema.safeParse(input);
  if (plain.success) return plain.data;
  // Parsing with an error map is several times slower, so only a refusal pays for it.
  const { issues } = schema.safeParse(input, FOR_FAULTS).error ?? plain.error;
  throw invalidFields(...issues.slice(0, MAX_ERRORS).map(errorOf));
}

/** An empty body counts as `{}`, and unknown keys are dropped. */
export async function readBody<Shape>(request: Incoming, schema: z.ZodType<Shape>, large?: LargeBody): Promise<Shape> {
  const body = parseJson(await request.bytes(large?.bytes));
  checkBounds(body, large);
  return validate(schema, body);
}

/** The query of a GET, or the form in the body of a POST. */
export async function readParameters(request: Incoming): Promise<URLSearchParams> {
  if (request.method !== 'POST') return queryOf(request);
  return new URLSearchParams(Buffer.from(await request.bytes()).toString());
}
