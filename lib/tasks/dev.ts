import { exitWithFailure } from '@/lib/server/exit';
import { serve } from '@/lib/server/serve';
import { loadSettings } from '@/lib/settings/settings';

try {
  await serve(loadSettings(), process.cwd(), 'development');
} catch (error) {
  exitWithFailure(error);
}
