import js from '@eslint/js';
import next from '@next/eslint-plugin-next';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', 'lib/testing/**', 'e2e/**'];

export default defineConfig(
  globalIgnores(['**/.next', '**/dist', 'public', 'data', 'test-results', '**/next-env.d.ts']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['{app,components,examples,lib}/**/*.{ts,tsx}', '*.ts'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: ['{app,components}/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended, next.configs.recommended],
    // Avatars are tiny and some are remote, so an image optimiser has nothing to add.
    rules: { '@next/next/no-img-element': 'off' },
  },
  { files: ['**/*.js'], rules: { 'no-undef': 'off' } },
  // Playwright reads a fixture's needs from its first parameter, which must be a pattern even when empty.
  { files: tests, rules: { 'no-empty-pattern': 'off' } },
);
