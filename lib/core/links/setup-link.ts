// While there is no admin, start-up prints an invitation that makes one. A log is kept, copied and read by many, so the
// link in a log works only while there is no account to take over. A terminal gets another, which outlasts the first accounts.

import { hasAnAdmin } from '@/lib/core/groups/admins';
import { DAY_MS } from '@/lib/platform/base/time';
import { advisoryLock } from '@/lib/platform/db/dialect';
import { withQuery } from '@/lib/platform/http/page-links';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { ADMIN_GROUP } from '@/lib/shared/roles';
import { createLink, type Link, renewLink } from './one-time-links';

type Terms = Link<'invitation'>['terms'];

const TERMS = {
  log: { groups: [ADMIN_GROUP], setup: true },
  terminal: { groups: [ADMIN_GROUP], setup: true, terminal: true },
} satisfies Record<string, Terms>;

export const SETUP_TERMS = Object.values(TERMS).map((terms) => JSON.stringify(terms));

// Nodes that start within this time print one link, so only one admin comes of it.
const SHARED_MS = 10 * 60_000;

/** Whether a setup link's time is over. The account of `takerId`, which may have just been made by it, does not count. */
export async function isOvertaken({ db, settings }: Stores, terms: Terms, takerId = ''): Promise<boolean> {
  if (!terms.setup) return false;
  if (await hasAnAdmin(db, settings.config)) return true;
  const others = db.selectFrom('users').select('id').where('id', '!=', takerId).limit(1);
  return !terms.terminal && (await others.executeTakeFirst()) !== undefined;
}

const linksWith = ({ db }: Stores, terms: Terms): Promise<Pick<Link<'invitation'>, 'id' | 'expires_at'>[]> =>
  db
    .selectFrom('links')
    .select(['id', 'expires_at'])
    .where('user_id', 'is', null)
    .where('uses_left', '>', 0)
    .where('terms', '=', JSON.stringify(terms))
    .execute();

/** So that none comes back to life if the last admin or account is removed. */
export async function withdrawSetupLink(stores: Stores): Promise<void> {
  for (const terms of Object.values(TERMS)) {
    const ids = (await linksWith(stores, terms)).map(({ id }) => id);
    if (ids.length > 0 && (await isOvertaken(stores, terms))) {
      await stores.db.deleteFrom('links').where('id', 'in', ids).execute();
    }
  }
}

/** Valid for a day from when it was first printed: no later start extends it. Undefined if `reader` may have none. */
export async function setupLink(given: Stores, reader: keyof typeof TERMS): Promise<string | undefined> {
  await withdrawSetupLink(given);
  const terms = TERMS[reader];
  if (await isOvertaken(given, terms)) return undefined;
  const link = await withTransaction(given, async (stores) => {
    await advisoryLock(stores.db, 'setup link');
    const recent = (await linksWith(stores, terms)).find(
      ({ expires_at }) => expires_at > Date.now() + DAY_MS - SHARED_MS,
    );
    const { id } = recent ?? (await createLink(stores.db, 'invitation', { terms, lifetimeMs: 0 }));
    return renewLink(stores, 'invitation', id, recent ? recent.expires_at - Date.now() : DAY_MS);
  });
  return link && given.settings.PUBLIC_URL + withQuery('/signup', { invitation: link.token });
}
