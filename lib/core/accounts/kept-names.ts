// A guarded site knows people by name alone. Whoever took a name after its account was deleted would inherit all that
// the site holds for it, so such a name is never given out again.

import { hashToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';

/** `name` is what the site is told: the username, or the id of an account with none. */
export async function keepName(db: Database, name: string): Promise<void> {
  await db
    .insertInto('kept_names')
    .values({ hash: hashToken(name) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Also for the id of an account, which stands in for a username. */
export async function isNameKept(db: Database, name: string): Promise<boolean> {
  const kept = db.selectFrom('kept_names').select('hash').where('hash', '=', hashToken(name));
  const anId = db.selectFrom('users').select('id as hash').where('id', '=', name);
  return (await kept.unionAll(anId).executeTakeFirst()) !== undefined;
}
