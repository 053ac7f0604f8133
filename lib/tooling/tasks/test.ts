import { exitWithFailure } from '@/lib/program/server/exit';
import { buildIfStale } from './builder';
import { provideTestPrograms } from './test-programs';
import { runTool, startTool } from './tools';

const STEPS: Record<string, (filters: string[]) => Promise<void>> = {
  format: () => startTool('prettier', '--check', '.'),
  lint: () => startTool('eslint', '--max-warnings', '0', '.'),
  types: () => startTool('tsc'),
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

// The first three each use one core, and need nothing of one another.
const STAGES = [['format', 'lint', 'types'], ['unit'], ['e2e']];

// `npm test` runs every step; `npm test -- e2e login` runs one, with the rest as its filter.
const [only, ...filters] = process.argv.slice(2);
try {
  if (only !== undefined && !(only in STEPS)) throw new Error(`The steps are: ${Object.keys(STEPS).join(', ')}.`);
  for (const names of only === undefined ? STAGES : [[only]]) {
    console.log(`\n== ${names.join(', ')}`);
    const steps = names.map(async (name) => STEPS[name]?.(filters));
    await Promise.allSettled(steps);
    await Promise.all(steps);
  }
} catch (error) {
  exitWithFailure(error);
}
