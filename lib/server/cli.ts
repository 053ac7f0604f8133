import { join } from 'node:path';
import { loadSettings } from '@/lib/settings/settings';
import { exitWithFailure } from './exit';
import { serve } from './serve';

try {
  // This file runs as dist/scanpass.js.
  await serve(loadSettings(), join(import.meta.dirname, '..'), 'production');
} catch (error) {
  exitWithFailure(error);
}
