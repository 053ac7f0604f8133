import js from '@eslint/js';
import next from '@next/eslint-plugin-next';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', 'lib/tooling/testing/**', 'e2e/**'];

/** The folders of lib, lowest first. Each may import from its own line and from those above it. */
const LAYERS = [
  ['base', 'i18n'],
  ['client', 'settings'],
  ['db', 'live'],
  ['http'],
  ['pages', 'codes', 'session'],
  ['accounts'],
  ['login', 'reverse', 'oauth'],
  ['tv', 'widget', 'operations'],
  ['openapi', 'server'],
  ['commands'],
  ['tasks'],
];

const FRAMEWORKS = { regex: '^(next|react|react-dom|swr)(/|$)', message: 'lib is plain code, with no framework.' };

/**
 * @param {string[]} files
 * @param {object[]} patterns
 */
function forbid(files, patterns) {
  const always = [
    { regex: '^@/(app|e2e|lib/tooling/testing)/', message: 'Nothing imports routes or tests.' },
    {
      regex: '^\\.\\./(\\.\\./(?!package\\.json)|(?!\\.\\./|plain/|widget/messages)[^/]+/)',
      message: 'Name another folder by @/, so that its layer can be checked.',
    },
  ];
  return {
    files,
    ignores: tests,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [...always, ...patterns] }] },
  };
}

const importDirection = LAYERS.flatMap((folders, index) =>
  folders.map((folder) =>
    forbid(
      [`lib/${folder}/**`],
      [
        { regex: '^@/components/', message: 'Imports point from components to lib, never back.' },
        {
          regex: `^@/lib/(${
            LAYERS.slice(index + 1)
              .flat()
              .join('|') || '$^'
          })/`,
          message: 'That folder is in a higher layer: see LAYERS in eslint.config.js.',
          // The type of the shared services names every store.
          allowTypeImports: folder === 'base',
        },
        ...(folder === 'server' ? [] : [FRAMEWORKS]),
        ...(folder === 'client'
          ? [{ regex: '^(node:|@/lib/platform/settings/)', message: 'This code runs in browsers.' }]
          : []),
      ],
    ),
  ),
);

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
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
    },
  },
  importDirection,
  forbid(
    ['{app,components}/**/*.{ts,tsx}'],
    [{ regex: '^@/lib/(server|commands|tasks)/', message: 'Pages do not start servers.' }],
  ),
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
