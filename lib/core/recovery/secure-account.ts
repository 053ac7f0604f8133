// "Secure my account": a signed-in owner revokes all that they do not recognise.

import { z } from 'zod';
import { hasCredential } from '@/lib/core/accounts/credentials/add-and-remove';
import { replacePassword } from '@/lib/core/accounts/credentials/password-handlers';
import { hashPassword, isPasswordOf } from '@/lib/core/accounts/passwords';
import { newPassword, username } from '@/lib/core/accounts/schemas';
import { findUser, giveUsername } from '@/lib/core/accounts/users';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { itemsToReview, keepList, withPlaces } from '@/lib/core/revocation/review';
import type { CurrentSession } from '@/lib/core/session/authentication/authenticate';
import { revokeOthers } from '@/lib/core/session/authentication/revoke-others';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { leavesWayIn } from '@/lib/shared/access-items';
import { Problem } from '@/lib/shared/problem';

export const secureBody = z.object({
  keep: keepList,
  new_password: newPassword.optional(),
  username: username.optional(),
});

export async function listAccess(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { id, user_id } = call.caller;
  return json({ items: withPlaces(call, await itemsToReview(call.services, user_id, 'secure', id)) });
}

export async function secureAccount(call: Call<CurrentSession, z.output<typeof secureBody>>): Promise<HttpResponse> {
  const { user_id } = call.caller;
  const { keep, new_password } = call.body;
  const user = await findUser(call.services.db, user_id);
  const hash = new_password === undefined ? undefined : await hashPassword(new_password);
  const isOldPassword = user && new_password !== undefined && (await isPasswordOf(user, new_password));
  const keeping = new Set(keep);
  const items = await itemsToReview(call.services, user_id, 'secure', call.caller.id);
  const isLockedOut = hash === undefined && !leavesWayIn(items.filter(({ id }) => keeping.has(id)));
  await revokeOthers(call, { action: 'secure', keep, isOwner: true }, async (stores) => {
    if (hash !== undefined) {
      if (!user?.username) await giveUsername(stores, user_id, call.body.username);
      await replacePassword(stores, call, hash, !user?.password_hash);
    }
    if (isLockedOut || !(await hasCredential(stores, user_id))) {
      throw new Problem(
        'last_way_in',
        'That would leave this device no sign-in method. Keep a password, a provider or the passkey that it used, or give a new_password.',
      );
    }
    // Last of all, so that a wrong guess at the old password replaces it, and there is no second guess.
    if (isOldPassword) {
      throw new Problem('same_password', 'new_password is the old password.', { field: 'new_password' });
    }
    await recordEvent(stores, 'secured', doneBy(call, user_id));
  });
  return noContent();
}
