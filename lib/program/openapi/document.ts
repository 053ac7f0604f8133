import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { VERSION } from '@/lib/platform/base/version';
import { json } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { problem } from './answers';
import { CREDENTIALS, type Operation, OPERATIONS } from './operations';

/** As input, which leaves objects open: unknown keys are ignored, and later releases may add some. */
function contentOf(shape: z.ZodType | string, mediaType = 'application/json'): object {
  if (typeof shape === 'string') return { [shape]: {} };
  return { [mediaType]: { schema: { ...z.toJSONSchema(shape, { io: 'input' }), $schema: undefined } } };
}

function describe(
  operationId: string,
  path: string,
  { summary, by = [], body, query = {}, answers }: Operation,
): object {
  const schema = { type: 'string' };
  const responses = Object.entries(answers).map(([status, shape]): [string, object] => [
    status,
    { description: STATUS_CODES[status], content: shape === null ? undefined : contentOf(shape) },
  ]);
  return {
    operationId,
    summary,
    security: by.map((credential) => ({ [credential]: [] })),
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: 'path', required: true, schema })),
      ...Object.entries(query).map(([name, description]) => ({ name, in: 'query', description, schema })),
    ],
    requestBody: body && { required: !body.safeParse({}).success, content: contentOf(body) },
    responses: { ...Object.fromEntries(responses), default: { $ref: '#/components/responses/Problem' } },
  };
}

function describePaths(): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const [id, operation] of Object.entries(OPERATIONS)) {
    const [method = '', path = ''] = operation.call.split(' ');
    (paths[path] ??= {})[method.toLowerCase()] = describe(id, path, operation);
  }
  return paths;
}

let paths: object | undefined;

export const showOpenApi = route(({ services: { settings } }) =>
  json({
    openapi: '3.1.0',
    info: {
      title: 'Scanpass',
      version: VERSION,
      description: 'The OpenID endpoints are in /.well-known/openid-configuration.',
    },
    servers: [{ url: settings.PUBLIC_URL }],
    paths: (paths ??= describePaths()),
    components: {
      securitySchemes: CREDENTIALS,
      responses: {
        Problem: { description: 'A refusal (RFC 9457)', content: contentOf(problem, 'application/problem+json') },
      },
    },
  }),
);
