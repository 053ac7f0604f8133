import { requireSession } from '@/lib/core/session/authenticate';
import { clearTicket } from '@/lib/core/session/cookie';
import { queueLogoutNotices } from '@/lib/core/session/end';
import { endOtherSessions } from '@/lib/core/session/remedy';
import { sessionView } from '@/lib/core/session/view';
import { readBody } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/call';
import { json, noContent } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { Problem } from '@/lib/shared/problem';
import { replaceAvatar } from './avatars';
import { checkPassword, hashPassword } from './passwords';
import { deletionBody, passwordBody, profileBody } from './schemas';
import { findUser } from './users';

/** A stolen cookie alone must not be enough to take or destroy an account. False when it has no password. */
async function recheckPassword(call: Call, userId: string, field: string, password?: string): Promise<boolean> {
  const username = (await findUser(call.services.db, userId))?.username;
  if (!username) return false;
  if (password === undefined) throw new Problem('invalid_request', `${field} is required.`, { field });
  if (await checkPassword(call, username, password)) return true;
  throw new Problem('wrong_credentials', `${field} is not the password of this account.`, { field });
}

export const updateProfile = route(async (call) => {
  const session = await requireSession(call);
  const { nick, avatar: choice } = await readBody(call.request, profileBody);
  const { db, settings } = call.services;
  if (nick === undefined && choice === undefined) return json(sessionView(session, settings));

  const user = await db.transaction().execute(async (transaction) => {
    const avatar = choice === undefined ? undefined : await replaceAvatar(transaction, session.user_id, choice);
    return transaction
      .updateTable('users')
      .set({ nick, avatar })
      .where('id', '=', session.user_id)
      .returning(['id', 'nick', 'avatar'])
      .executeTakeFirstOrThrow();
  });
  return json(sessionView({ ...session, user }, settings));
});

export const changePassword = route(async (call) => {
  const session = await requireSession(call, 'manage');
  const body = await readBody(call.request, passwordBody);
  if (!(await recheckPassword(call, session.user_id, 'current_password', body.current_password))) {
    throw new Problem('forbidden', 'This account signs in through a provider and has no password.');
  }
  await endOtherSessions(call, session, 'password_changed', { password_hash: await hashPassword(body.new_password) });
  return noContent();
});

export const deleteAccount = route(async (call) => {
  const { user_id } = await requireSession(call, 'manage');
  const { password } = await readBody(call.request, deletionBody);
  await recheckPassword(call, user_id, 'password', password);
  await call.services.db.transaction().execute(async (transaction) => {
    await transaction.deleteFrom('users').where('id', '=', user_id).execute();
    await queueLogoutNotices(transaction, user_id);
  });
  clearTicket(call);
  return noContent();
});
