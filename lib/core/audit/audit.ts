import { randomBytes } from 'node:crypto';
import { DAY_MS } from '@/lib/platform/base/time';
import { deleteExpired } from '@/lib/platform/db/delete-in-batches';
import { prepared } from '@/lib/platform/db/prepared';
import type { AuditRow, Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';

const WRITER = randomBytes(8).toString('hex');
let written = 0;

/**
 * Rises with time, so a row joins the end of the index, and a process's rows of one millisecond keep their order. Only
 * hexadecimal digits, which every collation sorts alike.
 */
export function auditId(at: number): string {
  return at.toString(16).padStart(12, '0') + (written++).toString(16).padStart(12, '0') + WRITER;
}

/** Who acted, and from where. */
export interface Actor {
  name: string;
  /** Of an account. */
  id?: string;
  address?: string;
}

export const BY_COMMAND: Actor = { name: 'command line' };

export interface Target {
  name: string;
  /** Of an account. */
  id?: string;
}

const insert = prepared((db, row: AuditRow) => db.insertInto('audit').values(row));

/** Call it in the transaction of what it tells of. `action` is such as "scene.saved", and `detail` holds no secret. */
export async function audit(
  db: Database,
  actor: Actor,
  action: string,
  target?: Target,
  detail?: object,
): Promise<void> {
  const at = Date.now();
  await insert(db, {
    id: auditId(at),
    at,
    action,
    actor: actor.name,
    actor_id: actor.id ?? null,
    target: target?.name ?? null,
    target_id: target?.id ?? null,
    address: actor.address ?? null,
    detail: detail && Object.keys(detail).length > 0 ? JSON.stringify(detail) : null,
  });
}

export function deleteOldAuditEntries({ db, settings }: Services, signal?: AbortSignal): Promise<void> {
  return deleteExpired(db, { table: 'audit', column: 'at', before: Date.now() - settings.AUDIT_DAYS * DAY_MS }, signal);
}
