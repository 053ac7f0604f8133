import { expect, test } from 'vitest';
import { readBody } from '@/lib/platform/http/body';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { bodiesOverBounds } from '@/lib/tooling/testing/large-bodies';
import { ROUTES } from './table';

const WITH_BODY = Object.values(ROUTES).filter(({ body }) => body);
const read = ({ body, largeBody }, value) =>
  readBody({ bytes: async () => Buffer.from(JSON.stringify(value)) }, body, largeBody).catch((problem) => problem);

test('every list, object and text of every body has a bound, which is checked before its items', async () => {
  const { paths } = await (await startInProcess()).device().ok('GET', '/api/openapi.json');
  const unbounded = [];
  let tried = 0;
  for (const route of WITH_BODY) {
    const [method, path] = route.call.split(' ');
    const { schema } = paths[path][method.toLowerCase()].requestBody.content['application/json'];
    for (const { field, body } of bodiesOverBounds(schema)) {
      const errors = body && (await read(route, body)).extras?.errors;
      const isRefused =
        errors?.some(({ path }) => path === field) && !errors.some(({ path }) => path.startsWith(`${field}.`));
      if (!isRefused) unbounded.push(`${route.call} ${field}`);
      tried++;
    }
  }
  expect([tried > 100, unbounded]).toEqual([true, []]);
});

test('a body that nests too deeply is refused, also under a key that no schema names', async () => {
  const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)]);
  for (const route of WITH_BODY) {
    expect((await read(route, { unknown: nested(100) })).message, route.call).toMatch(/^unknown\S* may be nested/);
  }
});

test('a refusal names the first few faults, each briefly', async () => {
  const unknownKeys = Object.fromEntries(Array.from({ length: 900 }, (_, index) => [`${index}`.padEnd(1000, 'k'), 0]));
  for (const body of [{ origins: Array(1000).fill(0) }, unknownKeys]) {
    const { message, extras } = await read(ROUTES.saveApp, body);
    expect([message.length < 2000, extras.errors.length <= 20]).toEqual([true, true]);
    expect(JSON.stringify(extras.errors).length).toBeLessThan(20_000);
  }
});
