import { context } from 'esbuild';
import { exitWithFailure } from '@/lib/server/exit';
import { serve } from '@/lib/server/serve';
import { loadSettings } from '@/lib/settings/settings';
import { PLAIN_PAGES } from './bundles';

try {
  const plainPages = await context(PLAIN_PAGES);
  await plainPages.rebuild();
  await plainPages.watch();
  await serve(loadSettings(), process.cwd(), 'development');
} catch (error) {
  exitWithFailure(error);
}
