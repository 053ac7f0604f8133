import { createLog } from '@/lib/base/log';
import { Metrics } from '@/lib/base/metrics';
import { openLiveStore } from '@/lib/live/open';
import { environmentSchema } from '@/lib/settings/environment';

export const openLive = (settings) =>
  openLiveStore(environmentSchema.parse(settings), createLog('silent'), new Metrics());
