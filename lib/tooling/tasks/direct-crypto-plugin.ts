import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** Takes iron-session into a bundle, with its licence, so that it can be given quicker primitives. */
export const DIRECT_CRYPTO: Plugin = {
  name: 'direct-crypto',
  setup(build) {
    build.onResolve({ filter: /^uncrypto$/ }, () => ({ path: resolve('lib/platform/base/direct-crypto.ts') }));
    build.onResolve({ filter: /^iron-(session|webcrypto)$/ }, ({ path }) => ({ path, namespace: 'iron' }));
    build.onLoad({ filter: /./, namespace: 'iron' }, ({ path }) => {
      const [licence, code] = ['LICENSE.md', 'dist/index.js'].map((file) =>
        readFileSync(join('node_modules', path, file), 'utf8'),
      );
      return { contents: `/*! ${path}\n${licence} */\n${code}`, resolveDir: process.cwd() };
    });
  },
};
