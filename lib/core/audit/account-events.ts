// Security events. Their callers know an account by its id, so the statement that writes the row also finds its name.

import { sql } from 'kysely';
import { prepared } from '@/lib/platform/db/prepared';
import type { AuditRow, Database } from '@/lib/platform/db/tables';
import { auditId } from './audit';

/** The actor who is not signed in. An account of this name has an id, and this has none. */
export const VISITOR = 'visitor';

export interface AccountEvent {
  userId: string;
  address: string;
}

type Values = AccountEvent & Pick<AuditRow, 'id' | 'at' | 'action' | 'detail'>;

function inserter(
  role: 'actor' | 'target',
): (db: Database, occasion: AccountEvent, action: string, detail?: object) => Promise<void> {
  const insert = prepared((db, { userId, ...row }: Values) => {
    const name = sql<string>`coalesce((select coalesce(username, nick) from users where id = ${userId}), ${userId})`;
    const parties =
      role === 'actor' ? { actor: name, actor_id: userId } : { actor: VISITOR, target: name, target_id: userId };
    return db.insertInto('audit').values({ ...row, ...parties });
  });
  return async (db, { userId, address }, action, detail) => {
    const at = Date.now();
    await insert(db, { id: auditId(at), at, action, userId, address, detail: detail ? JSON.stringify(detail) : null });
  };
}

/** For what an account did, and for what someone unknown did to one. */
export const auditAccount = { owner: inserter('actor'), visitor: inserter('target') };
