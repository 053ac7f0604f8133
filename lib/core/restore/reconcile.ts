import { type Actor, audit } from '@/lib/core/audit/audit';
import { signOutEveryone } from '@/lib/core/revocation/everyone';
import type { Database } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { carryOver } from './carry-over';
import { type Differences, findDifferences } from './differences';
import { discountUndoneRestore, readReplaced } from './replaced';

export interface Reconciled {
  accounts: number;
  differences: Differences;
  /** The tables of the replaced database that could not be read to their end. */
  damaged: string[];
}

/** Makes a backup safe to serve in place of `replaced`, which it only reads. `backup` is a private copy, in SQLite. */
export function reconcile(backup: Stores, replaced: Database | undefined, actor: Actor): Promise<Reconciled> {
  return withTransaction(backup, async (stores) => {
    const { db } = stores;
    const { accounts } = await db
      .selectFrom('users')
      .select(({ fn }) => fn.countAll<number>().as('accounts'))
      .executeTakeFirstOrThrow();
    const reading = await readReplaced(db, replaced);
    await discountUndoneRestore(db);
    const differences = await findDifferences(stores, reading);
    await carryOver(stores, reading);
    await signOutEveryone(stores);
    await audit(db, actor, 'backup.restored', undefined, { accounts });
    const damaged = Object.entries(reading).flatMap(([table, state]) => (state === 'damaged' ? table : []));
    return { accounts, differences, damaged };
  });
}
