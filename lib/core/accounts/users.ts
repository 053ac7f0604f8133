import { randomUUID } from 'node:crypto';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import { Problem } from '@/lib/shared/problem';
import { generatedAvatar } from './avatars';
import { hashPassword } from './passwords';

export async function createPasswordUser(
  db: Database,
  username: string,
  password: string,
  nick?: string | null,
): Promise<UserRow> {
  const user: UserRow = {
    id: randomUUID(),
    username,
    password_hash: await hashPassword(password),
    nick: nick || username,
    avatar: generatedAvatar(),
    created_at: Date.now(),
    disabled_at: null,
  };
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('users')
    .values(user)
    .onConflict((conflict) => conflict.column('username').doNothing())
    .executeTakeFirstOrThrow();
  if (numInsertedOrUpdatedRows) return user;
  throw new Problem('username_taken', 'Another account has that username.', { field: 'username' });
}

export function findUser(db: Database, id: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst();
}
