import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { MESSAGES } from '@/lib/shared/i18n/messages';
import { filesIn } from './files';

test.for([
  ['components/library/index.tsx', ['en', 'zh-CN']],
  ['lib/browser/tv/main.ts', []],
  ['lib/browser/embed/main.ts', []],
  ['lib/browser/widget/main.ts', []],
])('%s bundles the words of %j', async ([entry, expected]) => {
  const options = { bundle: true, packages: 'external', format: 'esm', charset: 'utf8', write: false, outdir: 'none' };
  const { outputFiles } = await build({ ...options, entryPoints: [entry] });
  const held = Object.keys(MESSAGES).filter((locale) => outputFiles[0].text.includes(MESSAGES[locale].login.cancelled));
  expect(held).toEqual(expected);
});

test.for([
  ['lib/browser/index.ts', ['eventsource-parser']],
  ['lib/integrations/server-library/index.ts', ['jose', 'standardwebhooks']],
])('%s loads no package but %j', async ([entry, expected]) => {
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    metafile: true,
  });
  expect([...new Set(Object.values(metafile.outputs)[0].imports.map(({ path }) => path))].sort()).toEqual(expected);
});

test('no code that runs in a browser loads zod', async () => {
  const sources = ['app', 'components', 'lib/browser']
    .flatMap(filesIn)
    .filter((path) => /(?<!\.test)\.tsx?$/.test(path));
  const entryPoints = sources.filter(
    (path) => path.startsWith('lib') || /^'use client'/m.test(readFileSync(path, 'utf8')),
  );
  const options = { bundle: true, packages: 'external', format: 'esm', splitting: true, write: false, outdir: 'none' };
  const { metafile } = await build({ ...options, entryPoints, metafile: true });
  const loaders = Object.entries(metafile.inputs).filter(([, { imports }]) =>
    imports.some(({ path }) => path === 'zod'),
  );
  expect(loaders.map(([path]) => path)).toEqual([]);
});
