import { deleteOldAuditEntries } from '@/lib/core/audit/audit';
import { deleteExpiredLinks } from '@/lib/core/links/one-time-links';
import { deleteExpiredRecords } from '@/lib/core/oauth/tokens/records';
import { deleteExpiredSessions } from '@/lib/core/session/expiry';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { deleteOldFailures } from '@/lib/platform/outbox/failures';
import type { Job } from './job';

const intervalMs = 10 * MINUTE_MS;

export const CLEANUP_JOBS: Job[] = [
  {
    name: 'Deleting expired rows',
    intervalMs,
    // Once the server is up.
    delayMs: 3000,
    async run(services, signal) {
      // Tokens first, so that deleting a session cascades to few rows.
      await deleteExpiredRecords(services.db, signal);
      await deleteExpiredSessions(services, signal);
      await deleteExpiredLinks(services.db, signal);
    },
  },
  { name: 'Deleting old outbox messages', intervalMs, run: ({ db }, signal) => deleteOldFailures(db, signal) },
  { name: 'Deleting old audit entries', intervalMs, run: deleteOldAuditEntries },
];
