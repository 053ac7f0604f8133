import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** These replace a module, or change what one holds. */
const ISOLATED = [
  'lib/core/revocation/intruder-mutants.test.ts',
  'lib/core/oauth/fast-path.test.ts',
  'lib/platform/geoip/places.test.ts',
  'lib/platform/i18n/messages.test.ts',
  'lib/runtime/server/banner.test.ts',
];

export default defineConfig({
  root,
  resolve: { alias: { '@/': root } },
  test: {
    maxWorkers: 3,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    setupFiles: ['lib/tooling/testing/undo-stubs.ts'],
    projects: [
      // Loading the whole product anew for each file would take longer than most of them run.
      { extends: true, test: { name: 'shared', include: ['lib/**/*.test.ts'], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
