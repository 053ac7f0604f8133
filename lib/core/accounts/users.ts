import { randomUUID } from 'node:crypto';
import { recordEvent } from '@/lib/core/events/record';
import { acceptInvitation } from '@/lib/core/links/invitations';
import { savePasskey } from '@/lib/core/passkeys/passkeys';
import { queueBackChannelLogouts } from '@/lib/core/session/back-channel-logouts';
import { emitSessionsEnded } from '@/lib/core/session/expiry';
import { isDuplicate, isPostgres } from '@/lib/platform/db/dialect';
import type { Database, PasskeyRow, UserRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';
import { generatedAvatar } from './avatars';
import { isUsernameReserved, reserveNames } from './reserved-usernames';

export interface NewUser {
  username: string;
  password_hash: string | null;
  /** In place of a password. It brings the id of the account. */
  passkey?: PasskeyRow;
  nick?: string | null;
  invitation?: { token: string; address: string };
}

const taken = (detail = 'Another account has that username.'): Problem =>
  new Problem('username_taken', detail, { field: 'username' });

/** Runs the write that takes a username. The check follows it, so that no deletion can come between the two. */
async function takeUsername(transaction: Database, username: string, write: () => Promise<unknown>): Promise<void> {
  await write().catch((error: unknown) => {
    throw isDuplicate(error) ? taken() : error;
  });
  if (await isUsernameReserved(transaction, username)) {
    throw taken('Apps may know another account by that name, so it is not given out again.');
  }
}

/** An early word only, so that no passkey is made for a name that cannot be had. */
export async function requireFreeName(db: Database, username: string): Promise<void> {
  if ((await findUserByName(db, username)) || (await isUsernameReserved(db, username))) throw taken();
}

/** All or nothing, so a username that is taken costs no use of the invitation. */
export async function createUser(stores: Stores, newUser: NewUser): Promise<UserRow> {
  const { db } = stores;
  if (!db.isTransaction) return withTransaction(stores, (within) => createUser(within, newUser));
  const { username, password_hash, passkey, nick, invitation } = newUser;
  const user: UserRow = {
    id: passkey?.user_id ?? randomUUID(),
    username,
    password_hash,
    nick: nick || username,
    avatar: generatedAvatar(),
    created_at: Date.now(),
    disabled_at: null,
    revocations: 0,
    network_mails: 1,
  };
  await takeUsername(db, username, () => db.insertInto('users').values(user).execute());
  if (passkey) await savePasskey(db, passkey);
  if (invitation) await acceptInvitation(stores, invitation.token, { userId: user.id, address: invitation.address });
  await recordEvent(stores, 'user_created', { userId: user.id, username, nick: user.nick });
  return user;
}

/** With all that it has, and tells apps and webhooks. False when there is no such account. */
export async function deleteUser(stores: Stores, userId: string): Promise<boolean> {
  const { db } = stores;
  if (!db.isTransaction) return withTransaction(stores, (within) => deleteUser(within, userId));
  const account = db.selectFrom('users').select(['id', 'username']).where('id', '=', userId);
  // Only this lock also keeps a new session out, which would go with the account untold.
  const user = await (isPostgres(db) ? account.forUpdate() : account).executeTakeFirst();
  if (!user) return false;
  await emitSessionsEnded(
    stores,
    await db.deleteFrom('sessions').where('user_id', '=', userId).returningAll().execute(),
  );
  await db.deleteFrom('users').where('id', '=', userId).execute();
  await reserveNames(db, user);
  await queueBackChannelLogouts(db, userId);
  await recordEvent(stores, 'user_deleted', { userId, username: user.username });
  return true;
}

/** For an account that came by a provider, and now gets a password. */
export async function giveUsername(stores: Stores, id: string, username: string | undefined): Promise<void> {
  const transaction = stores.db;
  if (username === undefined) {
    throw new Problem('invalid_request', 'username is required: this account has none yet.', { field: 'username' });
  }
  await takeUsername(transaction, username, () =>
    transaction.updateTable('users').set({ username }).where('id', '=', id).execute(),
  );
  await recordEvent(stores, 'user_updated', { userId: id, fields: ['username'] });
}

export function findUser(db: Database, id: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst();
}

export function findUserByName(db: Database, username: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('username', '=', username).executeTakeFirst();
}

export async function storePasswordHash(db: Database, id: string, password_hash: string | null): Promise<void> {
  await db.updateTable('users').set({ password_hash }).where('id', '=', id).execute();
}
