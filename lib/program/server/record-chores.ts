import { sweepAudit } from '@/lib/core/audit/audit';
import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Chore } from './chore';

export const RECORD_CHORES: Chore[] = [{ name: 'Sweeping the audit log', intervalMs: 10 * MINUTE_MS, run: sweepAudit }];
