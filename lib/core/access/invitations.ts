import { z } from 'zod';
import { DAY_MS } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import { groupList } from '@/lib/platform/settings/group-names';
import { join } from './groups';
import { createLink, spendLink } from './links';

function upTo(most: number): z.ZodInt {
  const error = `must be a whole number from 1 to ${most}`;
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
): Promise<string> {
  const { token } = await createLink(db, 'invitation', { terms: { groups }, uses, lifetimeMs: days * DAY_MS });
  return `${publicUrl}/signup?invitation=${token}`;
}

/** Spends one use, and puts the account in the invitation's groups. Throws `expired`. */
export async function acceptInvitation(transaction: Database, token: string, userId: string): Promise<void> {
  const { terms } = await spendLink(transaction, 'invitation', token);
  await join(transaction, userId, terms.groups);
}
