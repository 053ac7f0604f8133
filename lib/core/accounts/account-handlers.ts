import type { z } from 'zod';
import { acceptInvitation } from '@/lib/core/access/invitations';
import type { CurrentSession } from '@/lib/core/session/authenticate';
import { clearTicket } from '@/lib/core/session/cookie';
import { queueLogoutNotices } from '@/lib/core/session/end';
import { noteCheck } from '@/lib/core/session/fresh-check';
import { endOtherSessions } from '@/lib/core/session/remedy';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/call';
import { type Answer, json, noContent } from '@/lib/platform/http/respond';
import { Problem } from '@/lib/shared/problem';
import { replaceAvatar } from './avatars';
import { checkPassword, hashPassword } from './passwords';
import type { checkBody, deletionBody, invitationBody, passwordBody, profileBody } from './schemas';
import { findUser } from './users';
import { accountView } from './view';

const noPassword = (): Problem => new Problem('forbidden', 'This account has no password.');

/** A stolen cookie alone must not be enough to take or destroy an account. False when it has no password. */
async function recheckPassword(call: Call, userId: string, field: string, password?: string): Promise<boolean> {
  const username = (await findUser(call.services.db, userId))?.username;
  if (!username) return false;
  if (password === undefined) throw new Problem('invalid_request', `${field} is required.`, { field });
  if (await checkPassword(call, username, password)) return true;
  throw new Problem('wrong_credentials', `${field} is not the password of this account.`, { field });
}

export async function showAccount({ caller, services }: Call<CurrentSession>): Promise<Answer> {
  return json(await accountView(services, caller.user_id));
}

export async function checkSession(call: Call<CurrentSession, z.output<typeof checkBody>>): Promise<Answer> {
  const { caller: session, body } = call;
  if (!(await recheckPassword(call, session.user_id, 'password', body.password))) throw noPassword();
  await noteCheck(call.services.db, session.id);
  return noContent();
}

export async function takeInvitation(call: Call<CurrentSession, z.output<typeof invitationBody>>): Promise<Answer> {
  const { caller, body, services } = call;
  await services.db
    .transaction()
    .execute((transaction) => acceptInvitation(transaction, body.invitation, caller.user_id));
  return showAccount(call);
}

export async function updateProfile(call: Call<CurrentSession, z.output<typeof profileBody>>): Promise<Answer> {
  const session = call.caller;
  const { nick, avatar: choice } = call.body;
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
}

export async function changePassword(call: Call<CurrentSession, z.output<typeof passwordBody>>): Promise<Answer> {
  const { caller: session, body } = call;
  if (!(await recheckPassword(call, session.user_id, 'current_password', body.current_password))) throw noPassword();
  await endOtherSessions(call, session, 'password_changed', { password_hash: await hashPassword(body.new_password) });
  return noContent();
}

export async function deleteAccount(call: Call<CurrentSession, z.output<typeof deletionBody>>): Promise<Answer> {
  const { user_id } = call.caller;
  const { password } = call.body;
  await recheckPassword(call, user_id, 'password', password);
  await call.services.db.transaction().execute(async (transaction) => {
    await transaction.deleteFrom('users').where('id', '=', user_id).execute();
    await queueLogoutNotices(transaction, user_id);
  });
  clearTicket(call);
  return noContent();
}
