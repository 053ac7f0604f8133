import { posix, relative, sep } from 'node:path';
import js from '@eslint/js';
import next from '@next/eslint-plugin-next';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', 'lib/tooling/testing/**', 'e2e/**'];

/** Every folder, lowest first. A file may import from its own folder and from those before it. */
const FOLDERS = Object.entries({
  'lib/shared': ['', 'i18n/en', 'i18n/zh', 'i18n/translated', 'i18n', 'i18n/console'],
  'lib/browser': ['', 'vanilla-ui', 'notice', 'widget', 'embed', 'tv'],
  'lib/platform': [
    'base',
    'settings',
    'db/migrations',
    'db',
    'console-settings',
    'ephemeral-store',
    'geoip',
    'services',
    'i18n',
    'outbound',
    'outbox',
    'http',
    'brand',
    'pages',
  ],
  'lib/core': [
    'audit',
    'webhooks',
    'events',
    'statistics',
    'signing-keys',
    'networks',
    'identity-sources',
    'groups',
    'links',
    'mail/addresses',
    'access',
    'session',
    'qr-codes',
    'oauth/tokens',
    'revocation',
    'session/authentication',
    'passkeys',
    'accounts',
    'accounts/credentials',
    'recovery',
    'mail',
    'user-admin',
    'restore',
    'qr-login',
    'reverse-login',
    'tv',
    'oauth',
  ],
  'lib/integrations': ['identity-providers', 'widget', 'forward-auth', 'app-links', 'server-library'],
  'lib/runtime': ['monitoring', 'doctor', 'admin-api', 'routes', 'jobs', 'server', 'cli'],
  components: [
    'ui',
    'shell',
    'scanner',
    'passkeys',
    'reauthentication',
    'sign-in',
    'email',
    'access',
    'recovery',
    'login',
    'confirm',
    'reverse-login',
    'account',
    'console',
    'console/overview',
    'console/scenes',
    'console/brand',
    'console/apps',
    'console/users',
    'console/sign-in',
    'console/mail',
    'console/audit',
    'console/webhooks-and-keys',
    'library',
  ],
  examples: ['shop/static', 'shop'],
  'lib/tooling': ['tasks'],
}).flatMap(([layer, folders]) => folders.map((folder) => posix.join(layer, folder)));

/** @type {import('eslint').Rule.RuleModule} */
const folderOrder = {
  create(context) {
    const own = posix.dirname(relative(import.meta.dirname, context.filename).replaceAll(sep, '/'));
    const ownPlace = /^(app|\.)(\/|$)/.test(own) ? FOLDERS.length : FOLDERS.indexOf(own);
    const check = ({ source: node }) => {
      const path = String(node?.value);
      if (!/^(@\/|\.)/.test(path) || /\.(css|json)$/.test(path)) return;
      const folder = posix.dirname(path.startsWith('@/') ? path.slice(2) : posix.join(own, path));
      const place = FOLDERS.indexOf(folder);
      if (place !== -1 && place <= ownPlace) return;
      context.report({ node, message: `${own} may not import from ${folder}: see FOLDERS in eslint.config.js.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

const FRAMEWORKS = { regex: '^(next|react|react-dom|swr)(/|$)', message: 'lib is plain code, with no framework.' };

/**
 * @param {string[]} files
 * @param {object[]} patterns
 */
function forbid(files, patterns) {
  return { files, ignores: tests, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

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
  {
    files: ['{app,components,examples,lib}/**/*.{ts,tsx}', '*.ts'],
    ignores: tests,
    plugins: { scanpass: { rules: { 'folder-order': folderOrder } } },
    rules: { 'scanpass/folder-order': 'error' },
  },
  forbid(
    [
      'lib/{platform,core,integrations,tooling}/**/*.ts',
      'lib/runtime/{monitoring,doctor,admin-api,routes,jobs,cli}/*.ts',
    ],
    [FRAMEWORKS],
  ),
  forbid(['lib/{shared,browser}/**/*.ts'], [FRAMEWORKS, { regex: '^node:', message: 'This code runs in browsers.' }]),
  forbid(
    ['{app,components}/**/*.{ts,tsx}'],
    [{ regex: '^@/lib/(runtime/(jobs|server|cli)|tooling)/', message: 'Pages do not start servers.' }],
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
