import { z } from 'zod';
import { linkToken } from '@/lib/core/accounts/schemas';
import { findUser } from '@/lib/core/accounts/users';
import { doneBy, recordEvent, requireMail } from '@/lib/core/events/record';
import {
  createLink,
  expiredLink,
  findLink,
  redeemLink,
  revokeLinks,
  setEmailState,
} from '@/lib/core/links/one-time-links';
import { emailAddress, replaceEmail } from '@/lib/core/mail/addresses/emails';
import { itemId } from '@/lib/core/revocation/item';
import { authorize } from '@/lib/core/session/authorize';
import { asSession } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import { rememberLocale } from '@/lib/core/session/user-locale';
import type { Call, RequestContext } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { localeOf } from '@/lib/platform/http/locale';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { GIVE_UP_MS } from '@/lib/platform/outbox/send-and-retry';
import type { Stores } from '@/lib/platform/services/transaction';
import { can } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';

export const emailBody = z.object({ email: emailAddress });
export const verificationBody = z.object({ token: linkToken });

async function changeEmail(
  stores: Stores,
  context: RequestContext,
  userId: string,
  email: string | null,
  sessionId?: string | null,
): Promise<void> {
  const former = (await findUser(stores.db, userId))?.email;
  if (!(await replaceEmail(stores, userId, email, 'link'))) return;
  const item = email === null ? undefined : itemId('email', email);
  const source = doneBy(context, userId);
  // An operator can check a caller who has lost the account against the former one.
  const detail = { device: source.device, email, former };
  await recordEvent(stores, 'email_changed', { ...source, item, sessionId, detail });
}

/** Says nothing of whether another account has the email: only whoever reads that mailbox finds out. */
export async function askForEmail(call: Call<Session, z.output<typeof emailBody>>): Promise<HttpResponse> {
  requireMail(call);
  const { caller: session, services } = call;
  const { db, limits } = services;
  const { user_id: userId } = session;
  const { email } = call.body;
  // An email recovers the account. A screen may suggest the first one, which its owner must then confirm.
  const needsOwner = !can(session.via, 'manage');
  if (!needsOwner || (await findUser(db, userId))?.email) authorize(session, 'change_credentials', services.settings);

  await limits.charge('proofsByAccount', userId);
  await limits.charge('mailsByAddress', rateLimitKeyOf(call.address));
  await limits.charge('proofsByMailbox', email);
  await asSession(services, session, async ({ db: transaction, settings }) => {
    await revokeLinks(transaction, userId, 'email');
    // Nobody knows this token. The link gets its real one, and its short life, when the mail leaves.
    const { id } = await createLink(transaction, 'email', {
      userId,
      terms: { email, needsOwner, state: 'sending' },
      lifetimeMs: GIVE_UP_MS,
      origin: { session_id: session.id },
    });
    await recordEvent({ db: transaction, settings }, 'verification_asked', {
      linkId: id,
      locale: localeOf(call.headers),
    });
    if (!needsOwner) await rememberLocale(transaction, userId, call.headers);
  });
  return json({ pending_email: email }, 202);
}

/** It takes a session of that account, or a stranger's link would put this mailbox on the stranger's account. */
export async function confirmEmail(call: Call<Session, z.output<typeof verificationBody>>): Promise<HttpResponse> {
  const { caller: session, services } = call;
  const { token } = call.body;
  const link = await findLink(services.db, 'email', { token });
  if (!link) throw expiredLink();
  if (session.user_id !== link.userId) {
    throw new Problem('forbidden', 'This link is for another account than the one that is signed in here.');
  }
  const { email, needsOwner } = link.terms;
  if (needsOwner) authorize(session, 'change_credentials', services.settings);
  await asSession(services, session, async (stores) => {
    await redeemLink(stores.db, 'email', token);
    await changeEmail(stores, call, link.userId, email, needsOwner ? session.id : link.session_id);
  }).catch(async (error: unknown) => {
    if (error instanceof Problem && error.code === 'email_taken') await setEmailState(services.db, link, 'taken');
    throw error;
  });
  return json({ email });
}

export async function cancelPendingEmail({ services, caller }: Call<Session>): Promise<HttpResponse> {
  await asSession(services, caller, ({ db }) => revokeLinks(db, caller.user_id, 'email'));
  return noContent();
}

export async function removeEmail(call: Call<Session>): Promise<HttpResponse> {
  requireMail(call);
  await asSession(call.services, call.caller, (stores) => changeEmail(stores, call, call.caller.user_id, null));
  return noContent();
}
