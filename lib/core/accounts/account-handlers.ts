import type { z } from 'zod';
import { changedFields, doneBy, recordEvent } from '@/lib/core/events/record';
import { unlessLastAdmin } from '@/lib/core/groups/admins';
import { findGroups, withGroupsWebhook } from '@/lib/core/groups/groups';
import { acceptInvitation } from '@/lib/core/links/invitations';
import { findLink } from '@/lib/core/links/one-time-links';
import type { CurrentSession } from '@/lib/core/session/authentication/authenticate';
import { authorize } from '@/lib/core/session/authorize';
import { clearSessionCookie } from '@/lib/core/session/cookie';
import { asSession } from '@/lib/core/session/locks';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import type { Services } from '@/lib/platform/services/services';
import type { AccountView } from '@/lib/shared/api-types';
import { replaceAvatar } from './avatars';
import { recheckPassword } from './passwords';
import type { deletionBody, invitationBody, notificationsBody, profileBody } from './schemas';
import { deleteUser, findUser } from './users';

export async function accountView({ db, settings }: Services, userId: string): Promise<AccountView> {
  const user = await findUser(db, userId);
  const pending = (await findLink(db, 'email', { userId }))?.terms;
  return {
    username: user?.username ?? null,
    has_password: Boolean(user?.password_hash),
    email: user?.email ?? null,
    pending_email: pending?.email ?? null,
    // A link from an earlier release has no state.
    pending_email_state: pending ? (pending.state ?? 'sent') : null,
    groups: await findGroups(db, settings.config, userId),
    network_mails: user?.network_mails !== 0,
  };
}

export async function showAccount({ caller, services }: Call<CurrentSession>): Promise<HttpResponse> {
  return json(await accountView(services, caller.user_id));
}

export async function redeemInvitation(
  call: Call<CurrentSession, z.output<typeof invitationBody>>,
): Promise<HttpResponse> {
  const { caller, body, services, address } = call;
  const taker = { userId: caller.user_id, address };
  await asSession(services, caller, (stores) =>
    withGroupsWebhook(stores, caller.user_id, () => acceptInvitation(stores, body.invitation, taker)),
  );
  return showAccount(call);
}

export async function updateProfile(call: Call<CurrentSession, z.output<typeof profileBody>>): Promise<HttpResponse> {
  const session = call.caller;
  const { nick, avatar: choice } = call.body;
  const { settings } = call.services;
  if (nick === undefined && choice === undefined) return json(sessionView(session, settings));

  const user = await asSession(call.services, session, async ({ db: transaction }) => {
    const avatar = choice === undefined ? undefined : await replaceAvatar(transaction, session.user_id, choice);
    const updated = await transaction
      .updateTable('users')
      .set({ nick, avatar, avatar_source: avatar === undefined ? undefined : 'user' })
      .where('id', '=', session.user_id)
      .returning(['id', 'nick', 'avatar', 'revocations'])
      .executeTakeFirstOrThrow();
    const fields = changedFields(session.user, updated);
    const facts = { ...doneBy(call, updated.id), sessionId: session.id, fields };
    if (fields.length > 0) await recordEvent({ db: transaction, settings }, 'profile_changed', facts);
    return updated;
  });
  return json(sessionView({ ...session, user }, settings));
}

export async function setNotifications(
  call: Call<CurrentSession, z.output<typeof notificationsBody>>,
): Promise<HttpResponse> {
  const { caller, body, address } = call;
  await asSession(call.services, caller, async (stores) => {
    await stores.db
      .updateTable('users')
      .set({ network_mails: body.network_mails ? 1 : 0 })
      .where('id', '=', caller.user_id)
      .execute();
    await recordEvent(stores, 'notifications_changed', { userId: caller.user_id, address, detail: body });
  });
  return showAccount(call);
}

export async function deleteAccount(call: Call<CurrentSession, z.output<typeof deletionBody>>): Promise<HttpResponse> {
  const { user_id } = call.caller;
  const { password } = call.body;
  // Giving the password is a re-authentication in itself.
  if (!(await recheckPassword(call, 'password', password))) {
    authorize(call.caller, 'change_credentials', call.services.settings);
  }
  await asSession(call.services, call.caller, (stores) =>
    unlessLastAdmin(stores.db, stores.settings.config, user_id, async () => {
      await recordEvent(stores, 'deleted_by_owner', { userId: user_id, address: call.address });
      await deleteUser(stores, user_id);
    }),
  );
  clearSessionCookie(call);
  return noContent();
}
