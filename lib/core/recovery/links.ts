import { findUser } from '@/lib/core/accounts/users';
import { createLink, findLink, type LinkOrigin } from '@/lib/core/links/one-time-links';
import { HOUR_MS } from '@/lib/platform/base/time';
import type { Database, UserRow } from '@/lib/platform/db/tables';

/** Returns the link's path. */
export async function createRecovery(
  db: Database,
  userId: string,
  mailedTo?: string,
  origin?: LinkOrigin,
): Promise<string> {
  const { token } = await createLink(db, 'recovery', { userId, terms: { mailedTo }, lifetimeMs: HOUR_MS, origin });
  return `/recover/${token}`;
}

/** Whose account the link would recover now. One that went to an email address which the account has lost is void. */
export async function findRecovering(db: Database, token: string): Promise<UserRow | undefined> {
  const link = await findLink(db, 'recovery', { token });
  const user = link && (await findUser(db, link.userId));
  return user?.disabled_at === null && (link?.terms.mailedTo ?? user.email) === user.email ? user : undefined;
}
