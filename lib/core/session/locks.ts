// Every transaction that gives or takes access locks the account first, so a revocation comes wholly before or after it.
//
// `users.revocations` counts the revocations of a whole account. What is out of a transaction's reach, such as an approval in the
// ephemeral store or a request in flight, carries the count of its time, and a higher count invalidates it.

import { sql } from 'kysely';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';
import { idleCutoff, isActive, type Session } from './sessions';

// An update that changes nothing locks the row on every database.
const lockAccount = prepared((db, { userId, revocations }: { userId: string; revocations: number }) =>
  db.updateTable('users').set({ revocations }).where('id', '=', userId).where('revocations', '=', revocations),
);

const lockActiveSession = prepared((db, { id, cutoff }: { id: string; cutoff: number }) =>
  db.updateTable('sessions').set({ end_reason: null }).where('id', '=', id).where(isActive(cutoff)),
);

export async function lockUser(transaction: Database, userId: string): Promise<void> {
  await transaction
    .updateTable('users')
    .set({ revocations: sql`revocations` })
    .where('id', '=', userId)
    .execute();
}

export async function countRevokeAll(transaction: Database, userId: string): Promise<void> {
  await transaction
    .updateTable('users')
    .set({ revocations: sql`revocations + 1` })
    .where('id', '=', userId)
    .execute();
}

/** Also locks the account. */
export async function noRevokeAllSince(transaction: Database, userId: string, revocations: number): Promise<boolean> {
  return Boolean((await lockAccount(transaction, { userId, revocations })).numAffectedRows);
}

export async function lockIfActive(transaction: Database, id: string): Promise<boolean> {
  return Boolean((await lockActiveSession(transaction, { id, cutoff: idleCutoff() })).numAffectedRows);
}

/** False if the session, or the cookie that it came by, has been revoked since it was read. */
export async function lockSession(transaction: Database, { id, user }: Session): Promise<boolean> {
  return (await noRevokeAllSince(transaction, user.id, user.revocations)) && lockIfActive(transaction, id);
}

export function unauthenticated(): Problem {
  return new Problem('unauthenticated', 'There is no session: sign in first.');
}

/** For every change that a session makes to its account. Its guard ran earlier, perhaps long before the body arrived. */
export function asSession<Result>(
  given: Stores,
  session: Session,
  work: (stores: Stores) => Promise<Result>,
): Promise<Result> {
  return withTransaction(given, async (stores) => {
    if (!(await lockSession(stores.db, session))) throw unauthenticated();
    return work(stores);
  });
}
