import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { createRouter, partsOf, routesByPath } from '@/lib/platform/http/router';
import { outcome } from '@/lib/tooling/testing/device';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { findRoute, ROUTES } from './table';

const APP = new URL('../../../app/', import.meta.url);

test('in app/, each path of the tables has one line with its methods, or else a catch-all, and there is no other route', () => {
  const files = readdirSync(APP, { recursive: true }).filter((file) => file.endsWith('route.ts'));
  const inApp = files.map((file) => {
    const line = readFileSync(new URL(file, APP), 'utf8');
    const [, names = line] = /^export \{ (.+) \} from '@\/lib\/runtime\/routes\/next';\n$/.exec(line) ?? [];
    return [`/${dirname(file).replace(/\[(\w+)\]/g, '{$1}')}`, names.replaceAll('handle as ', '').split(', ').sort()];
  });
  const paths = routesByPath(ROUTES);
  const inTables = [...paths].map(([path, methods]) => {
    const prefix = `/${path.split('/')[1]}`;
    const isAlone = ![...paths.keys()].some((other) => other !== path && `${other}/`.startsWith(`${prefix}/`));
    if (isAlone || /^\/api\/(qr|reverse)(\/|$)/.test(path)) return [path, [...methods.keys()].sort()];
    const folder = paths.has(prefix) ? '[[...path]]' : '[...path]';
    return [`${prefix}/${folder}`, ['DELETE', 'GET', 'OPTIONS', 'PATCH', 'POST', 'PUT']];
  });
  expect(Object.fromEntries(inApp)).toEqual(Object.fromEntries(inTables));
});

test('every route that has a guard refuses a stranger, and every API route is described', async () => {
  const stranger = (await startInProcess()).device();
  const guarded = Object.values(ROUTES).filter(({ guard }) => Object.keys(guard?.schemes ?? {}).length > 0);
  const admitted = [];
  for (const route of guarded) {
    const { method, path } = partsOf(route);
    if (outcome(await stranger.call(method, path.replace(/\{\w+\}/, 'any'))) !== '401 unauthenticated')
      admitted.push(route.call);
  }
  // Signing out twice is no fault, and the form's refusal leads to its page.
  expect([guarded.length > 20, admitted]).toEqual([true, ['DELETE /api/session', 'POST /api/qr/{key}/form']]);

  const undescribed = Object.values(ROUTES).filter(({ call, responses }) => call.includes(' /api/') && !responses);
  expect(undescribed.map(({ call }) => call)).toEqual([
    'POST /api/qr/{key}/form',
    'POST /api/reverse/{auth_code}/form',
    'GET /api/doctor',
    'GET /api/openapi.json',
  ]);
});

test.for([
  ['POST', '/api/qr/lookup?a=/b', '/api/qr/lookup', {}],
  ['HEAD', '/api/qr/a%2Fb', '/api/qr/{key}', { key: 'a/b' }],
  ['GET', '/api/qr/{key}', '/api/qr/{key}', { key: '{key}' }],
  ['OPTIONS', '/api/qr/a/claim', '/api/qr/{key}/claim', { key: 'a' }],
  ['GET', '/api/qr/lookup'],
  ['OPTIONS', '/api/qr/a/scan'],
  ['GET', '/api/qr/%zz'],
  ['GET', '/api/qr/../events'],
  ['GET', '/api/session/'],
  ['GET', '/api/openapi-json'],
  ['GET', '/login'],
])('%s %s is the route %s', ([method, target, path, params]) => {
  const match = findRoute(method, target);
  expect([match?.path, match?.params]).toEqual([path, params]);
});

test('a route cannot be declared twice', () => {
  expect(() => createRouter({ ...ROUTES, again: ROUTES.signIn })).toThrow('POST /api/session is declared twice.');
});
