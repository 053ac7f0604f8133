// An account's credentials are its password, its passkeys and its providers. Each change goes through here.

import { findUser } from '@/lib/core/accounts/users';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { sourceIdOf } from '@/lib/core/identity-sources/identity-sources';
import { usablePasskeys } from '@/lib/core/passkeys/passkeys';
import { asSession } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import type { Database } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';

type CredentialType = 'password' | 'passkey' | 'provider';

/** Whether a browser can sign in to the account directly. A user of a trusted issuer or a mini-program may have no such way. */
export async function hasCredential({ db, settings }: Stores, userId: string): Promise<boolean> {
  if ((await findUser(db, userId))?.password_hash) return true;
  if ((await usablePasskeys({ db, settings }, userId)).length > 0) return true;
  const sourceIds = settings.config.providers.filter(({ type }) => type !== 'wechat-mini').map(sourceIdOf);
  const held = await db.selectFrom('memberships').select('name').where('user_id', '=', userId).execute();
  return held.some(({ name }) => sourceIds.includes(name));
}

/** `add` returns the credential's id in the list of what lets someone in. */
export function addCredential(
  context: RequestContext,
  session: Session,
  via: CredentialType,
  add: (transaction: Database) => Promise<string | undefined>,
): Promise<void> {
  const { id: sessionId, user_id: userId } = session;
  return asSession(context.services, session, async (stores) => {
    await recordEvent(stores, 'way_added', { ...doneBy(context, userId), via, sessionId, item: await add(stores.db) });
  });
}

export function removeCredential(
  context: RequestContext,
  session: Session,
  via: CredentialType,
  remove: (transaction: Database) => Promise<unknown>,
): Promise<void> {
  return asSession(context.services, session, async (stores) => {
    await remove(stores.db);
    if (!(await hasCredential(stores, session.user_id))) {
      throw new Problem('last_way_in', 'That is the last sign-in method of this account. Add another first.');
    }
    await recordEvent(stores, 'way_removed', { ...doneBy(context, session.user_id), via });
  });
}
