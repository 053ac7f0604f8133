import { randomUUID } from 'node:crypto';
import { acceptInvitation } from '@/lib/core/access/invitations';
import { isDuplicate } from '@/lib/platform/db/dialect';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import { Problem } from '@/lib/shared/problem';
import { generatedAvatar } from './avatars';
import { isNameKept } from './kept-names';

export interface Newcomer {
  username: string;
  password_hash: string | null;
  nick?: string | null;
  invitation?: string | null;
}

/** Runs the write that takes a username. The check follows it, so that no deletion can come between the two. */
async function takeUsername(transaction: Database, username: string, write: () => Promise<unknown>): Promise<void> {
  const taken = (detail: string): Problem => new Problem('username_taken', detail, { field: 'username' });
  await write().catch((error: unknown) => {
    throw isDuplicate(error) ? taken('Another account has that username.') : error;
  });
  if (await isNameKept(transaction, username)) {
    throw taken('Guarded sites know another account by that name, so it is not given out again.');
  }
}

/** All or nothing, so a username that is taken costs no use of the invitation. */
export async function createUser(db: Database, newcomer: Newcomer): Promise<UserRow> {
  if (!db.isTransaction) return db.transaction().execute((transaction) => createUser(transaction, newcomer));
  const { username, password_hash, nick, invitation } = newcomer;
  const user: UserRow = {
    id: randomUUID(),
    username,
    password_hash,
    nick: nick || username,
    avatar: generatedAvatar(),
    created_at: Date.now(),
    disabled_at: null,
  };
  await takeUsername(db, username, () => db.insertInto('users').values(user).execute());
  if (typeof invitation === 'string') await acceptInvitation(db, invitation, user.id);
  return user;
}

/** For an account that came by a provider, and now gets a password. */
export async function giveUsername(transaction: Database, id: string, username: string | undefined): Promise<void> {
  if (username === undefined) {
    throw new Problem('invalid_request', 'username is required: this account has none yet.', { field: 'username' });
  }
  await takeUsername(transaction, username, () =>
    transaction.updateTable('users').set({ username }).where('id', '=', id).execute(),
  );
}

export function findUser(db: Database, id: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst();
}

export function findUserByName(db: Database, username: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('username', '=', username).executeTakeFirst();
}
