// An account has an email only once it is verified, because many apps match accounts by it and ask no further.

import { domainToASCII, domainToUnicode } from 'node:url';
import { sql } from 'kysely';
import { z } from 'zod';
import { recordEvent } from '@/lib/core/events/record';
import { revokeLinks } from '@/lib/core/links/one-time-links';
import { fault } from '@/lib/platform/base/schema-faults';
import { isDuplicate } from '@/lib/platform/db/dialect';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';

/** One spelling for each email address, so that no two accounts can hold the same mailbox. */
export function normalizeEmail(typed: string): string {
  const lower = typed.normalize('NFKC').trim().toLowerCase();
  return lower.replace(/(?<=@)[^@]*[^\0-\x7f][^@]*$/, (domain) => domainToASCII(domain) || domain);
}

export const emailAddress = z
  .string()
  .max(254, { abort: true })
  .overwrite(normalizeEmail)
  .regex(/^[\w!#$&'*+/=?^`{|}~-]+(\.[\w!#$&'*+/=?^`{|}~-]+)*@[a-z\d-]+(\.[a-z\d-]+)+$/, fault('not_email'));

/** One that someone else has verified. Undefined if our spelling of it, such as "k" for the Kelvin sign, may be another mailbox. */
export function exactEmail(given: unknown): string | undefined {
  const email = emailAddress.safeParse(given).data;
  if (email === undefined) return undefined;
  const [mailbox, domain = ''] = email.split('@');
  const spelled = String(given).replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return [email, `${mailbox}@${domainToUnicode(domain)}`].includes(spelled.trim()) ? email : undefined;
}

export function findUserByEmail(db: Database, email: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('email', '=', email).executeTakeFirst();
}

/** `source` is who verified it. Throws `email_taken`. An unverified email is dropped. */
export async function setEmail(db: Database, userId: string, email: string | null, source: string): Promise<void> {
  if (!db.isTransaction) return db.transaction().execute((transaction) => setEmail(transaction, userId, email, source));
  try {
    await db
      .updateTable('users')
      .set({ email, email_source: email && source })
      .where('id', '=', userId)
      .execute();
  } catch (error) {
    if (!isDuplicate(error)) throw error;
    throw new Problem('email_taken', 'Another account has that email.', { field: 'email' });
  }
  await revokeLinks(db, userId, 'email');
}

/** The same, and tells the former email address and webhooks. False when nothing changed. Call it in a transaction. */
export async function replaceEmail(
  stores: Stores,
  userId: string,
  email: string | null,
  source: string,
): Promise<boolean> {
  const { db } = stores;
  const { email: former } = await db
    .selectFrom('users')
    .select('email')
    .where('id', '=', userId)
    .executeTakeFirstOrThrow();
  await setEmail(db, userId, email, source);
  if (former === email) return false;
  await recordEvent(stores, 'email_replaced', { userId, former: former ?? null });
  return true;
}

/**
 * The username that apps are told, for any query that has `users` in it. Many take one with an @ for an email address, so it is
 * withheld unless it is the account's own verified one.
 */
export const USERNAME_FOR_APPS = sql<string | null>`case when users.username like '%@%'
  and users.username <> coalesce(users.email, '') then null else users.username end`.as('username');
