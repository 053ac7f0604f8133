// "Sign out everywhere" for all accounts at once, in a few statements.

import { sql } from 'kysely';
import { queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { endSessions } from '@/lib/core/session/end';
import { isActive } from '@/lib/core/session/sessions';
import type { Stores } from '@/lib/platform/services/transaction';
import type { KindName } from './kinds';
import type { REVOKES } from './table';

type Rules = (typeof REVOKES)['sign_out_all'];

/** The kinds that signing out leaves alone. */
export type SignInMethod = { [Name in KindName]: Rules[Name] extends 'none' ? Name : never }[KindName];

type Step = (stores: Stores) => Promise<unknown>;

// Each becomes a message for the outbox, and all of a batch are in memory.
const AT_ONCE = 20_000;
// Seconds since then fit PostgreSQL's integer for 68 years.
const COUNT_EPOCH_MS = Date.UTC(2026, 0);

const endAllSessions: Step = async (stores) => {
  const some = stores.db.selectFrom('sessions').select('id').where(isActive()).limit(AT_ONCE);
  while ((await endSessions(stores, 'revoked', (where) => where('id', 'in', some))).length > 0);
};

const endAllTokens: Step = async ({ db }) => {
  await db.deleteFrom('oauth_records').execute();
  const some = db.selectFrom('app_logins').select('session_id').limit(AT_ONCE);
  while (await some.limit(1).executeTakeFirst()) {
    await queueLogoutsWhere(db, (where) => where('session_id', 'in', some));
  }
};

/** A database that is lost may have counted further than its backup, but not once a second. So the count jumps to the time. */
const raiseAllCounts: Step = ({ db }) => {
  const seconds = Math.floor((Date.now() - COUNT_EPOCH_MS) / 1000);
  const revocations = sql<number>`case when revocations >= ${seconds} then revocations + 1 else ${Math.max(seconds, 1)} end`;
  return db.updateTable('users').set({ revocations }).execute();
};

/** A mail that waits would make a new link as it leaves. */
const endAllLinks: Step = async ({ db }) => {
  await db.deleteFrom('links').execute();
  await db.deleteFrom('outbox').where('receiver', '=', 'mail').execute();
};

const forgetAllNetworks: Step = ({ db }) =>
  db
    .updateTable('activity')
    .set({ network: null, area: null, stay_network: null })
    .where((where) => where('network', 'is not', null).or('area', 'is not', null))
    .execute();

/** A new kind does not compile until it has a step here, or the table says that signing out spares it. */
const STEPS: Record<Exclude<KindName, SignInMethod>, Step> = {
  session: endAllSessions,
  cookie: endAllSessions,
  app_token: endAllTokens,
  pending_code: raiseAllCounts,
  verification_link: endAllLinks,
  recovery_link: endAllLinks,
  operators_link: endAllLinks,
  issued_link: endAllLinks,
  familiar_network: forgetAllNetworks,
};

/** It locks no account: call it in a transaction, on a database that no server uses. */
export async function signOutEveryone(stores: Stores): Promise<void> {
  for (const step of new Set(Object.values(STEPS))) await step(stores);
}
