import { revokeOnLapsedGroups } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { closeExpiredSessions } from '@/lib/core/session/expiry';
import { flushLastUses } from '@/lib/core/session/last-use';
import type { Job } from './job';

export const SESSION_JOBS: Job[] = [
  { name: 'Writing last-used times', intervalMs: 5000, run: flushLastUses },
  { name: 'Closing short sessions', intervalMs: 1000, run: closeExpiredSessions },
  { name: 'Telling apps of lapsed groups', intervalMs: 10_000, run: revokeOnLapsedGroups },
];
