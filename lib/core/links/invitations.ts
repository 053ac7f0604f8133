import { z } from 'zod';
import type { AccountEvent } from '@/lib/core/audit/account-events';
import { recordEvent } from '@/lib/core/events/record';
import { join } from '@/lib/core/groups/groups';
import { fault } from '@/lib/platform/base/schema-faults';
import { DAY_MS, secondsUntil } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import { groupList } from '@/lib/platform/settings/group-names';
import type { InvitationView } from '@/lib/shared/admin-api-types';
import { createLink, expiredLink, findLink, type Link, type LinkOrigin, redeemLink } from './one-time-links';
import { isOvertaken, SETUP_TERMS } from './setup-link';

function upTo(most: number): z.ZodInt {
  const error = fault('out_of_range', { minimum: 1, maximum: most });
  return z.int(error).min(1, error).max(most, error);
}

export const invitationTerms = z.object({
  groups: groupList.default([]),
  uses: upTo(10_000).default(1),
  days: upTo(90).default(7),
});

export async function createInvitation(
  db: Database,
  publicUrl: string,
  { groups, uses, days }: z.output<typeof invitationTerms>,
  origin?: LinkOrigin,
): Promise<string> {
  const { token } = await createLink(db, 'invitation', { terms: { groups }, uses, lifetimeMs: days * DAY_MS, origin });
  return `${publicUrl}/signup?invitation=${token}`;
}

/** One that would work now. It only reads. */
export async function findInvitation(stores: Stores, token: string): Promise<Link<'invitation'> | undefined> {
  const link = await findLink(stores.db, 'invitation', { token });
  return link && !(await isOvertaken(stores, link.terms)) ? link : undefined;
}

/** Spends one use, and puts the account in the invitation's groups. Call it in a transaction. Throws `expired`. */
export async function acceptInvitation(stores: Stores, token: string, taker: AccountEvent): Promise<void> {
  const link = await redeemLink(stores.db, 'invitation', token);
  if (await isOvertaken(stores, link.terms, taker.userId)) throw expiredLink();
  await join(stores.db, taker.userId, link.terms.groups);
  await recordEvent(stores, 'invitation_taken', { ...taker, detail: link.terms });
}

const PAGE_SIZE = 50;

export async function openInvitations(
  db: Database,
  cursor: string | null,
): Promise<{ invitations: InvitationView[]; next_cursor?: string }> {
  const rows = await db
    .selectFrom('links')
    .selectAll()
    // Only invitations belong to no account.
    .where('user_id', 'is', null)
    .where('terms', 'not in', SETUP_TERMS)
    .where('uses_left', '>', 0)
    .where('expires_at', '>', Date.now())
    .where('id', '>', cursor?.replace(/[^\w-]/g, '') ?? '')
    .orderBy('id')
    .limit(PAGE_SIZE + 1)
    .execute();
  const invitations = rows.slice(0, PAGE_SIZE).map(({ id, terms, uses_left, expires_at }) => ({
    id,
    groups: (JSON.parse(terms) as { groups: string[] }).groups,
    uses_left,
    expires_in: secondsUntil(expires_at),
  }));
  return { invitations, next_cursor: rows.length > PAGE_SIZE ? invitations.at(-1)?.id : undefined };
}
