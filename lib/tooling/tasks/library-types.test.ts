import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { buildTypes } from './library-types';

const SHAPES = `Via Profile SessionView Located PasskeyView AccountView CodeView LoginView NewLogin Authorization Claim
  Scan PhoneView SceneResult ScannedScene HandoverView SceneView NewHandover PublicScene DeviceView ActivityKind
  ActivityView AccessItem`.split(/\s+/);
const SLOW = 120_000;

const project = tempFolder();
const types = join(project, 'node_modules/scanpass/dist/library/types');

beforeAll(() => {
  buildTypes(types);
  cpSync('package.json', join(project, 'node_modules/scanpass/package.json'));
  for (const name of ['@types/react', 'csstype'])
    cpSync(`node_modules/${name}`, join(project, 'node_modules', name), { recursive: true });
}, SLOW);
afterAll(() => removeFolder(project));

function errorsOf(source, options) {
  const file = join(project, 'consumer.mts');
  writeFileSync(file, source);
  const program = ts.createProgram([file], { strict: true, types: [], skipDefaultLibCheck: true, ...options });
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}

test('a project with no zod compiles against the published types', { timeout: SLOW }, () => {
  const consumer = `
    // @ts-expect-error
    import type {} from 'zod';
    export type { ${SHAPES} } from 'scanpass/client';
    export * as react from 'scanpass/react';
    export * as server from 'scanpass/server';`;
  expect(errorsOf(consumer, { module: ts.ModuleKind.NodeNext })).toBe('');
});

test('each published shape is the type of its schema', { timeout: SLOW }, () => {
  const comparison = `
    import type * as Published from 'scanpass/client';
    import type * as Inferred from ${JSON.stringify(resolve('lib/shared/api-types'))};
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    ${SHAPES.map((name) => `const ${name}: Same<Published.${name}, Inferred.${name}> = true;`).join('\n')}`;
  const options = { module: ts.ModuleKind.Preserve, skipLibCheck: true, paths: { '@/*': [resolve('*')] } };
  expect(errorsOf(comparison, options)).toBe('');
});

test('published shapes keep their comments, and name each other', () => {
  const text = readFileSync(join(types, 'lib/shared/api-types.d.ts'), 'utf8').replace(/\s+/g, ' ');
  expect(text).toContain('/** Where an IP address is, if that is known. */ export interface Located {');
  expect(text).toContain('/** The last one that the app reported. */ result?: SceneResult;');
  expect(text).toContain('kind: ActivityKind; via: Via | null;');
});
