import { randomUUID } from 'node:crypto';
import { traceRefusal } from '@/lib/core/access/refusals';
import { recordEvent } from '@/lib/core/events/record';
import { noRevokeAllSince } from '@/lib/core/session/locks';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { generatedAvatar } from './avatars';
import { type Identity, type Owner, placeholderNick, profileFrom } from './provider-profile';

// PostgreSQL cannot index much more, and what SQLite stores must be able to move there.
const MAX_KEY_BYTES = 2600;

function userByKey(db: Database, key: Identity['keys'][number]): Promise<Owner | undefined> {
  return db
    .selectFrom('identities')
    .innerJoin('users', 'users.id', 'identities.user_id')
    .selectAll('users')
    .select('link_id')
    .where((where) => where.and(key))
    .executeTakeFirst();
}

/** It only reads, and also finds a disabled account. */
export async function findOwner(db: Database, { keys }: Identity): Promise<Owner | undefined> {
  return (await Promise.all(keys.map((key) => userByKey(db, key)))).find(Boolean);
}

async function link(db: Database, keys: Identity['keys'], user_id: string, link_id?: string | null): Promise<number> {
  if (keys.length === 0) return 0;
  if (keys.some(({ issuer, subject }) => Buffer.byteLength(issuer + subject) > MAX_KEY_BYTES)) {
    throw new Problem('invalid_request', 'The subject that identifies this person is too long.');
  }
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('identities')
    .values(keys.map((key) => ({ ...key, user_id, link_id })))
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  return Number(numInsertedOrUpdatedRows);
}

/** `alongside` stands or falls with the account. False when another request made it at the same moment. */
export function createFederatedUser(
  { db, settings }: Stores,
  identity: Identity,
  alongside?: (transaction: Database, userId: string) => Promise<void>,
): Promise<boolean> {
  const id = randomUUID();
  const defaults = { username: null, password_hash: null, nick: placeholderNick(id), avatar: generatedAvatar() };
  const user = { id, ...defaults, ...profileFrom(identity), created_at: Date.now(), disabled_at: null };
  return db.transaction().execute(async (transaction) => {
    await transaction
      .insertInto('users')
      .values({ ...user, avatar_source: 'provider', revocations: 0, network_mails: 1 })
      .execute();
    if ((await link(transaction, identity.keys, id)) < identity.keys.length) {
      await transaction.deleteFrom('users').where('id', '=', id).execute();
      return false;
    }
    await alongside?.(transaction, id);
    await recordEvent({ db: transaction, settings }, 'user_created', { ...user, userId: id });
    return true;
  });
}

/** The person's account, which also learns any new name of theirs. Undefined when it is disabled, or they may not sign up. */
export async function accountOf(stores: Stores, identity: Identity, maySignUp: boolean): Promise<Owner | undefined> {
  const { db } = stores;
  const owners = await Promise.all(identity.keys.map((key) => userByKey(db, key)));
  const user = owners.find(Boolean);
  const newKeys = identity.keys.filter((_key, index) => !owners[index]);
  if (user && newKeys.length > 0) {
    await withTransaction(stores, async ({ db: transaction }) => {
      if (await noRevokeAllSince(transaction, user.id, user.revocations)) {
        await link(transaction, newKeys, user.id, user.link_id);
      }
    });
  }
  if (user) return user.disabled_at === null ? user : undefined;
  if (!maySignUp) return undefined;
  await createFederatedUser(stores, identity);
  return accountOf(stores, identity, false);
}

/** For a person whom `accountOf` gave no account. */
export async function traceRefusedIdentity(
  context: RequestContext,
  identity: Identity,
  provider?: Provider,
): Promise<void> {
  const userId = (await findOwner(context.services.db, identity))?.id;
  const given = typeof identity.name === 'string' ? identity.name : identity.keys[0]?.subject;
  await traceRefusal(
    context,
    userId ? { reason: 'account_disabled', provider, userId } : { reason: 'sign_up_closed', provider, given },
  );
}

/** Returns the link's id, unless the account had that person already. Throws `forbidden` if another account has any of their names. */
export async function linkIdentity(
  transaction: Database,
  identity: Identity,
  userId: string,
): Promise<string | undefined> {
  const known = await findOwner(transaction, identity);
  const linkId = known ? undefined : randomToken();
  await link(transaction, identity.keys, userId, linkId ?? known?.link_id);
  for (const key of identity.keys) {
    if ((await userByKey(transaction, key))?.id !== userId) {
      throw new Problem('forbidden', 'Another account signs in that way.');
    }
  }
  return linkId;
}
