import { context } from 'esbuild';
import { loadSettings } from '@/lib/platform/settings/settings';
import { exitWithFailure } from '@/lib/runtime/server/exit';
import { serve } from '@/lib/runtime/server/serve';
import { PAGE_STYLES, PLAIN_PAGES } from './bundles';
import { writeCommonPasswords } from './common-passwords';

try {
  writeCommonPasswords();
  for (const options of [PLAIN_PAGES, PAGE_STYLES]) {
    const bundle = await context(options);
    await bundle.rebuild();
    await bundle.watch();
  }
  await serve(loadSettings(), process.cwd(), 'development');
} catch (error) {
  exitWithFailure(error);
}
