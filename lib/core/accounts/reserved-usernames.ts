// Guarded sites and many apps know people by name alone. Whoever took the name of an account that is gone would inherit all
// that they hold for it, so such a name is never given out again.

import { hashToken } from '@/lib/platform/base/tokens';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import { normalizeUsername } from './schemas';

/** Its id too, which stands in for a username. */
export async function reserveNames(db: Database, { id, username }: Pick<UserRow, 'id' | 'username'>): Promise<void> {
  await db
    .insertInto('kept_names')
    .values([id, username ?? []].flat().map((name) => ({ hash: hashToken(normalizeUsername(name)) })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function isUsernameReserved(db: Database, name: string): Promise<boolean> {
  const kept = db.selectFrom('kept_names').select('hash as key').where('hash', '=', hashToken(name));
  return (
    (await kept.unionAll(db.selectFrom('users').select('id as key').where('id', '=', name)).executeTakeFirst()) !==
    undefined
  );
}
