import { exitWithFailure } from '@/lib/program/server/exit';
import { buildIfStale } from './builder';
import { provideTestPrograms } from './test-programs';
import { runTool } from './tools';

const STEPS: Record<string, (filters: string[]) => void | Promise<void>> = {
  format: () => runTool('prettier', '--check', '.'),
  lint: () => runTool('eslint', '--max-warnings', '0', '.'),
  types: () => runTool('tsc'),
  async unit(filters) {
    await provideTestPrograms(['REDIS_SERVER_PATH', 'POSTGRES_PATH', 'NGINX_PATH', 'OPENSSL_PATH']);
    runTool('vitest', 'run', '--config', 'lib/tooling/testing/vitest.config.ts', ...filters);
  },
  async e2e(filters) {
    await provideTestPrograms();
    await buildIfStale();
    runTool('playwright', 'test', '--config', 'e2e/playwright.config.ts', ...filters);
  },
};

// `npm test` runs every step; `npm test -- e2e login` runs one, with the rest as its filter.
const [only, ...filters] = process.argv.slice(2);
try {
  if (only !== undefined && !(only in STEPS)) throw new Error(`The steps are: ${Object.keys(STEPS).join(', ')}.`);
  for (const [name, step] of Object.entries(STEPS)) {
    if (only !== undefined && only !== name) continue;
    console.log(`\n== ${name}`);
    await step(filters);
  }
} catch (error) {
  exitWithFailure(error);
}
