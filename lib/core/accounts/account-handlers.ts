import type { z } from 'zod';
import { acceptInvitation } from '@/lib/core/access/invitations';
import { usablePasskeys } from '@/lib/core/passkeys/passkeys';
import type { CurrentSession } from '@/lib/core/session/authenticate';
import { clearTicket } from '@/lib/core/session/cookie';
import { queueLogoutNotices } from '@/lib/core/session/end';
import { requireCheck } from '@/lib/core/session/fresh-check';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/call';
import { type Answer, json, noContent } from '@/lib/platform/http/respond';
import { replaceAvatar } from './avatars';
import { recheckPassword } from './passwords';
import type { deletionBody, invitationBody, profileBody } from './schemas';
import { accountView } from './view';

export async function showAccount({ caller, services }: Call<CurrentSession>): Promise<Answer> {
  return json(await accountView(services, caller.user_id));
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

export async function deleteAccount(call: Call<CurrentSession, z.output<typeof deletionBody>>): Promise<Answer> {
  const { user_id } = call.caller;
  const { password } = call.body;
  const hasPassword = await recheckPassword(call, user_id, 'password', password);
  if (!hasPassword && (await usablePasskeys(call.services, user_id)).length > 0) {
    await requireCheck(call.services, call.caller);
  }
  await call.services.db.transaction().execute(async (transaction) => {
    await transaction.deleteFrom('users').where('id', '=', user_id).execute();
    await queueLogoutNotices(transaction, user_id);
  });
  clearTicket(call);
  return noContent();
}
