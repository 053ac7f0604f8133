// The time in which a login or a pairing can be undone.

import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Database, SessionRow } from '@/lib/platform/db/tables';

export const UNDO_WINDOW_MS = 10 * MINUTE_MS;

type Opened = Pick<SessionRow, 'id' | 'user_id' | 'parent_id' | 'created_at'>;

/** Also when it is dated in the future, since an undo only takes access away. */
export const isUndoable = ({ created_at }: Pick<Opened, 'created_at'>): boolean =>
  created_at > Date.now() - UNDO_WINDOW_MS;

/** Also one that has ended, since the sessions and passkeys that came from it may live on. */
export function sessionOfCode(db: Database, codeId: string): Promise<Opened | undefined> {
  return db
    .selectFrom('sessions')
    .select(['id', 'user_id', 'parent_id', 'created_at'])
    .where('code_id', '=', codeId)
    .executeTakeFirst();
}
