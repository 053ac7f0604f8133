import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { VERSION } from '@/lib/platform/base/version';
import { type LargeBody, MAX_ITEMS, maxItemsOf, maxLengthOf } from '@/lib/platform/http/bounds';
import type { Route, RouteTable } from '@/lib/platform/http/route';
import { partsOf } from '@/lib/platform/http/router';
import { type FaultCode, FAULTS } from '@/lib/shared/faults';
import { type ProblemCode, PROBLEMS } from '@/lib/shared/problem';

const fieldError = z.object({
  path: z.string(),
  code: z.enum(Object.keys(FAULTS) as FaultCode[]),
  params: z.record(z.string(), z.union([z.string(), z.number(), z.array(z.string())])),
  message: z.string(),
});

const problem = z.object({
  title: z.string(),
  status: z.int(),
  code: z.enum(Object.keys(PROBLEMS) as ProblemCode[]),
  detail: z.string(),
  field: z.string().optional(),
  state: z.string().optional(),
  errors: z.array(fieldError).optional(),
});

type Override = NonNullable<Parameters<typeof z.toJSONSchema>[1]>['override'];

/** States the bounds that hold where a schema has none of its own. */
const withBounds =
  (large?: LargeBody): Override =>
  ({ jsonSchema: described, path }) => {
    const field = String(path.at(-1));
    const types = [described.type].flat();
    if (types.includes('array')) described.maxItems ??= maxItemsOf(field, large);
    if (types.includes('string') && !described.enum) described.maxLength ??= maxLengthOf(field, large);
    if (described.additionalProperties) described.maxProperties ??= MAX_ITEMS;
  };

/** As input, which leaves objects open: unknown keys are ignored, and later releases may add some. */
function contentOf(shape: z.ZodType | string, override?: Override, mediaType = 'application/json'): object {
  if (typeof shape === 'string') return { [shape]: {} };
  return { [mediaType]: { schema: { ...z.toJSONSchema(shape, { io: 'input', override }), $schema: undefined } } };
}

function describe(
  operationId: string,
  path: string,
  { summary, guard, body, largeBody, query = {}, responses = {} }: Route,
): object {
  const schema = { type: 'string' };
  const byStatus = Object.entries(responses).map(([status, shape]): [string, object] => [
    status,
    { description: STATUS_CODES[status], content: shape === null ? undefined : contentOf(shape) },
  ]);
  return {
    operationId,
    summary,
    security: Object.keys(guard?.schemes ?? {}).map((credential) => ({ [credential]: [] })),
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: 'path', required: true, schema })),
      ...Object.entries(query).map(([name, description]) => ({ name, in: 'query', description, schema })),
    ],
    requestBody: body && { required: !body.safeParse({}).success, content: contentOf(body, withBounds(largeBody)) },
    responses: { ...Object.fromEntries(byStatus), default: { $ref: '#/components/responses/Problem' } },
  };
}

/** The OpenAPI document, but for its `servers`. */
export function describeRoutes(table: RouteTable): object {
  const paths: Record<string, Record<string, object>> = {};
  const securitySchemes = {};
  for (const [id, route] of Object.entries(table)) {
    if (!route.responses) continue;
    const { method, path } = partsOf(route);
    (paths[path] ??= {})[method.toLowerCase()] = describe(id, path, route);
    Object.assign(securitySchemes, route.guard?.schemes);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Scanpass',
      version: VERSION,
      description: 'The OpenID endpoints are in /.well-known/openid-configuration.',
    },
    paths,
    components: {
      securitySchemes,
      responses: {
        Problem: {
          description: 'A refusal (RFC 9457)',
          content: contentOf(problem, undefined, 'application/problem+json'),
        },
      },
    },
  };
}
