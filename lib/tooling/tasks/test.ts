import { exitWithFailure } from '@/lib/runtime/server/exit';
import { buildIfStale } from './builder';
import type { ProgramSetting } from './programs';
import { provideTestPrograms } from './test-programs';
import { runTool, startTool } from './tools';

type Step = (filters: string[]) => Promise<void>;

const LINT_CACHE = 'node_modules/.cache/eslint';

const LEFT_OUT = `
The quick tests passed. They left out:
  - the unit tests on Redis, PostgreSQL and nginx
  - the browser and API tests that are not tagged @quick, and every test on another store
  - old browser engines, real proxies, and other people's apps and OpenID clients
  - the other fault tests, and the installed package
"npm test -- all" runs everything.`;

/** Tests skip themselves when their program was not provided. */
function unitTests(programs: ProgramSetting[], ...options: string[]): Step {
  return async (filters) => {
    await provideTestPrograms(programs);
    await startTool('vitest', 'run', '--config', 'lib/tooling/testing/vitest.config.ts', ...options, ...filters);
  };
}

function browserTests(programs?: ProgramSetting[], ...options: string[]): Step {
  return async (filters) => {
    await provideTestPrograms(programs);
    await buildIfStale();
    runTool('playwright', 'test', '--config', 'e2e/playwright.config.ts', ...options, ...filters);
  };
}

const format: Step = () => startTool('prettier', '--check', '--cache', '--cache-strategy', 'content', '.');
const lint: Step = (options) => startTool('eslint', '--max-warnings', '0', ...options, '.');
// It misses a finding that a change to another file's types causes, so "all" does without the cache.
const cachedLint: Step = () => lint(['--cache', '--cache-strategy', 'content', '--cache-location', LINT_CACHE]);
const types: Step = () => startTool('tsc');
const unit = unitTests(['REDIS_SERVER_PATH', 'POSTGRES_PATH', 'NGINX_PATH', 'OPENSSL_PATH']);
const e2e = browserTests();
const image: Step = async () => {
  await provideTestPrograms(['CHROMIUM_PATH', 'NODE_24_PATH', 'BUILDAH_PATH', 'DEBOOTSTRAP_PATH']);
  runTool('playwright', 'test', '--config', 'e2e/image/playwright.config.ts');
};

/** Each is a list of stages. The steps of a stage run side by side. */
const RUNS: Record<string, Record<string, Step>[]> = {
  quick: [
    { format, lint: cachedLint, types, unit: unitTests([], '--reporter=dot', '--silent=passed-only') },
    { e2e: browserTests(['CHROMIUM_PATH', 'CHROMIUM_SHELL_PATH'], '--project', 'memory', '--grep', '@quick') },
  ],
  all: [{ format, lint, types }, { unit }, { e2e }],
  format: [{ format }],
  lint: [{ lint }],
  types: [{ types }],
  unit: [{ unit }],
  e2e: [{ e2e }],
  image: [{ image }],
};

const [name = 'quick', ...filters] = process.argv.slice(2);
try {
  const stages = Object.hasOwn(RUNS, name) ? RUNS[name] : undefined;
  if (!stages) throw new Error(`There is no "${name}" to run. Choose from: ${Object.keys(RUNS).join(', ')}.`);
  if (stages.length > 1 && filters.length > 0) throw new Error('Only "unit" and "e2e" take a filter.');
  for (const stage of stages) {
    console.log(`\n== ${Object.keys(stage).join(', ')}`);
    const steps = Object.values(stage).map((step) => step(filters));
    await Promise.allSettled(steps);
    await Promise.all(steps);
  }
  if (name === 'quick') console.log(LEFT_OUT);
} catch (error) {
  exitWithFailure(error);
}
