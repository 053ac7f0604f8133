import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { hashPassword } from '@/lib/core/accounts/passwords';
import { newPassword, normalizeUsername, signUpBody } from '@/lib/core/accounts/schemas';
import { createPasswordUser } from '@/lib/core/accounts/users';
import { endEverySession } from '@/lib/core/session/remedy';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import { validate } from '@/lib/platform/http/body';
import { withDatabase } from './with-database';

interface PasswordOptions {
  passwordStdin?: boolean;
}

/** Never an argument, which other users of the machine could read. */
async function choosePassword({ passwordStdin }: PasswordOptions): Promise<{ password: string; note: string }> {
  if (passwordStdin) return { password: (await text(process.stdin)).replace(/\r?\n$/, ''), note: '' };
  const password = randomToken(12);
  return { password, note: `\nPassword: ${password}` };
}

async function requireUser(db: Database, name: string): Promise<UserRow> {
  const users = db.selectFrom('users').selectAll();
  const user =
    (await users.where('id', '=', name).executeTakeFirst()) ??
    (await users.where('username', '=', normalizeUsername(name)).executeTakeFirst());
  if (user) return user;
  throw new Error(`No account has the username or id ${JSON.stringify(name)}. "scanpass user list" shows them.`);
}

export async function addUser(name: string, options: PasswordOptions & { nick?: string }): Promise<void> {
  const { password, note } = await choosePassword(options);
  const { username, nick } = validate(signUpBody, { username: name, password, nick: options.nick });
  await withDatabase('any', async (db) => {
    await createPasswordUser(db, username, password, nick);
    console.log(`Added ${username}.${note}`);
  });
}

export function listUsers({ json }: { json?: boolean }): Promise<void> {
  return withDatabase('existing', async (db) => {
    const rows = await db.selectFrom('users').selectAll().orderBy('created_at').execute();
    const users = rows.map(({ id, username, nick, created_at, disabled_at }) => ({
      id,
      username,
      nick,
      created_at: new Date(created_at).toISOString(),
      disabled: disabled_at !== null,
    }));
    if (json) return console.log(JSON.stringify(users, null, 2));
    const width = users.reduce((widest, { username }) => Math.max(widest, username?.length ?? 0), 'USERNAME'.length);
    const print = (id: string, username: string, created: string, status: string, nick: string): void =>
      console.log([id.padEnd(36), username.padEnd(width), created.padEnd(10), status.padEnd(8), nick].join('  '));
    print('ID', 'USERNAME', 'CREATED', 'STATUS', 'NICK');
    for (const user of users) {
      print(
        user.id,
        user.username ?? '-',
        user.created_at.slice(0, 10),
        user.disabled ? 'disabled' : 'active',
        user.nick,
      );
    }
  });
}

export async function resetPassword(name: string, options: PasswordOptions): Promise<void> {
  const { password, note } = await choosePassword(options);
  validate(z.object({ password: newPassword }), { password });
  await withDatabase('existing', async (db) => {
    const { id, username } = await requireUser(db, name);
    if (username === null) throw new Error('That account signs in through a provider, and has no password.');
    const ended = await endEverySession(db, id, { password_hash: await hashPassword(password) });
    console.log(`Reset the password of ${username}. Devices signed out: ${ended}.${note}`);
  });
}

export function disableUser(name: string): Promise<void> {
  return withDatabase('existing', async (db) => {
    const { id, username } = await requireUser(db, name);
    console.log(
      `Disabled ${username ?? id}. Devices signed out: ${await endEverySession(db, id, { disabled_at: Date.now() })}.`,
    );
  });
}

export function enableUser(name: string): Promise<void> {
  return withDatabase('existing', async (db) => {
    const { id, username, disabled_at } = await requireUser(db, name);
    // A sign-in that raced with "disable" must not come back to life.
    if (disabled_at !== null) await endEverySession(db, id, { disabled_at: null });
    console.log(`Enabled ${username ?? id}.`);
  });
}
