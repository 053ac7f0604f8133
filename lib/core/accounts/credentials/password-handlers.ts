import type { z } from 'zod';
import { hashPassword, recheckPassword } from '@/lib/core/accounts/passwords';
import type { passwordBody } from '@/lib/core/accounts/schemas';
import { findUser, giveUsername, storePasswordHash } from '@/lib/core/accounts/users';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { itemId } from '@/lib/core/revocation/item';
import type { CurrentSession } from '@/lib/core/session/authentication/authenticate';
import { revokeOthers } from '@/lib/core/session/authentication/revoke-others';
import { authorize } from '@/lib/core/session/authorize';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, noContent } from '@/lib/platform/http/respond';
import type { Stores } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';
import { addCredential, removeCredential } from './add-and-remove';

export const noPassword = (): Problem => new Problem('forbidden', 'This account has no password.');

/** Call it in the transaction that has revoked the old one. */
export async function replacePassword(
  stores: Stores,
  call: Call<CurrentSession>,
  hash: string,
  isFirst = false,
): Promise<void> {
  const { id: sessionId, user_id: userId } = call.caller;
  await storePasswordHash(stores.db, userId, hash);
  const facts = { ...doneBy(call, userId), sessionId, item: itemId('password', hash) };
  await recordEvent(stores, isFirst ? 'first_password_set' : 'password_changed', facts);
}

/** Changing a password revokes all other sessions. Adding the first one does not. */
export async function setPassword(call: Call<CurrentSession, z.output<typeof passwordBody>>): Promise<HttpResponse> {
  const { caller: session, body } = call;
  const { user_id } = session;
  if (await recheckPassword(call, 'current_password', body.current_password)) {
    const hash = await hashPassword(body.new_password);
    const change = {
      action: 'change_password',
      reason: 'password_changed',
      isOwner: true,
      retryFrom: call.address,
    } as const;
    await revokeOthers(call, change, (stores) => replacePassword(stores, call, hash));
    return noContent();
  }
  if (body.current_password !== undefined) throw noPassword();
  authorize(session, 'change_credentials', call.services.settings);
  const hash = await hashPassword(body.new_password);
  await addCredential(call, session, 'password', async (transaction) => {
    if (!(await findUser(transaction, user_id))?.username) {
      await giveUsername({ db: transaction, settings: call.services.settings }, user_id, body.username);
    }
    await storePasswordHash(transaction, user_id, hash);
    return itemId('password', hash);
  });
  return noContent();
}

export async function removePassword(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { user_id } = call.caller;
  await removeCredential(call, call.caller, 'password', async (transaction) => {
    if (!(await findUser(transaction, user_id))?.password_hash) throw noPassword();
    await storePasswordHash(transaction, user_id, null);
  });
  return noContent();
}
