import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

test.for([
  ['lib/core/oauth/a.ts', "import '@/lib/core/qr-login/login-keys';", true],
  ['lib/core/qr-login/a.ts', "import '@/lib/core/oauth/provider';", false],
  ['lib/core/session/a.ts', "export type { Login } from '../qr-login/protocol';", false],
  ['lib/platform/base/a.ts', "await import('@/lib/platform/db/open');", false],
  ['lib/browser/a.ts', "export * from './vanilla-ui/parts';", false],
  ['lib/core/unlisted/a.ts', "import '@/lib/shared/api-types';", false],
  ['components/ui/a.ts', "import '@/app/layout';", false],
])('in %s, the linter allows %s: %s', async ([filePath, code, allowed]) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['scanpass/folder-order']);
});
