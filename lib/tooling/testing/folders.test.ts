import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

test.for([
  ['lib/connect/oauth/a.ts', "import '@/lib/core/login/keys';", true],
  ['lib/core/login/a.ts', "import '@/lib/connect/oauth/provider';", false],
  ['lib/core/session/a.ts', "export type { Login } from '../login/protocol';", false],
  ['lib/platform/base/a.ts', "await import('@/lib/platform/db/open');", false],
  ['lib/browser/a.ts', "export * from './plain/parts';", false],
  ['lib/core/unlisted/a.ts', "import '@/lib/shared/wire';", false],
  ['components/ui/a.ts', "import '@/app/layout';", false],
])('in %s, the linter allows %s: %s', async ([filePath, code, allowed]) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['scanpass/folder-order']);
});
