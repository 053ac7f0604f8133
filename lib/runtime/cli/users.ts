import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { hashPassword } from '@/lib/core/accounts/passwords';
import { newPassword, normalizeUsername, signUpBody } from '@/lib/core/accounts/schemas';
import { findUser, findUserByName } from '@/lib/core/accounts/users';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { hasAnAdmin } from '@/lib/core/groups/admins';
import { passkeysOf } from '@/lib/core/passkeys/passkeys';
import * as people from '@/lib/core/user-admin/operations';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import { validate } from '@/lib/platform/http/body';
import type { Stores } from '@/lib/platform/services/transaction';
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

export async function requireUser(db: Database, name: string): Promise<UserRow> {
  const user = (await findUser(db, name)) ?? (await findUserByName(db, normalizeUsername(name)));
  if (user) return user;
  throw new Error(`No account has the username or id ${JSON.stringify(name)}. "scanpass user list" shows them.`);
}

/** Unlike the console, a command may remove the last admin. That is seldom meant, so it says so. */
export async function changeByCommand(
  stores: Stores,
  user: UserRow,
  changes: z.output<typeof people.userChanges>,
): Promise<number> {
  const isAdminLeft = (): Promise<boolean> => hasAnAdmin(stores.db, stores.settings.config);
  const hadAnAdmin = await isAdminLeft();
  const ended = await people.changeUser(stores, BY_COMMAND, user, changes);
  if (hadAnAdmin && !(await isAdminLeft())) {
    console.warn('Warning: no admin is left. Put someone in the group "admin" to use the console again.');
  }
  return ended;
}

export async function addUser(name: string, options: PasswordOptions & { nick?: string }): Promise<void> {
  const { password, note } = await choosePassword(options);
  const { username, nick } = validate(signUpBody, { username: name, password, nick: options.nick });
  await withDatabase('any', async (db, settings) => {
    await people.addUser({ db, settings }, BY_COMMAND, { username, nick, password_hash: await hashPassword(password) });
    console.log(`Added ${username}.${note}`);
  });
}

export async function resetPassword(name: string, options: PasswordOptions): Promise<void> {
  const { password, note } = await choosePassword(options);
  validate(z.object({ password: newPassword }), { password });
  await withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    const { id, username } = user;
    if (username === null) throw new Error('That account signs in through a provider, and has no password.');
    const ended = await people.resetPassword({ db, settings }, BY_COMMAND, user, await hashPassword(password));
    console.log(`Reset the password of ${username}. Devices signed out: ${ended}.${note}`);
    if ((await passkeysOf(db, id)).length > 0) {
      console.warn('Its passkeys still work. "scanpass user recover" replaces those too.');
    }
  });
}

export function disableUser(name: string): Promise<void> {
  return withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    const ended = await changeByCommand({ db, settings }, user, { disabled: true });
    console.log(`Disabled ${user.username ?? user.id}. Devices signed out: ${ended}.`);
  });
}

export function enableUser(name: string): Promise<void> {
  return withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    await people.changeUser({ db, settings }, BY_COMMAND, user, { disabled: false });
    console.log(`Enabled ${user.username ?? user.id}.`);
  });
}
