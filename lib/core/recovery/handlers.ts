import { z } from 'zod';
import { hashPassword } from '@/lib/core/accounts/passwords';
import { linkToken, newPassword, orPasskey, typedName, username } from '@/lib/core/accounts/schemas';
import { signInWithPassword } from '@/lib/core/accounts/sign-in-handlers';
import { giveUsername, storePasswordHash } from '@/lib/core/accounts/users';
import { doneBy, recordEvent, requireMail } from '@/lib/core/events/record';
import { expiredLink, redeemLink } from '@/lib/core/links/one-time-links';
import { signInWithPasskey } from '@/lib/core/passkeys/authentication';
import { credentialJson } from '@/lib/core/passkeys/challenges';
import { savePasskey } from '@/lib/core/passkeys/passkeys';
import { registrationOptions, verifyRegistration } from '@/lib/core/passkeys/registration';
import { passkeyItemId } from '@/lib/core/revocation/credential-kinds';
import { itemId } from '@/lib/core/revocation/item';
import { itemsToReview, keepList, withPlaces } from '@/lib/core/revocation/review';
import { revoke } from '@/lib/core/revocation/revoke';
import { lockUser } from '@/lib/core/session/locks';
import type { UserRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { localeOf } from '@/lib/platform/http/locale';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { findRecovering } from './links';

export const askBody = z.object({ name: typedName });
export const tokenBody = z.object({ token: linkToken });
export const recoveryBody = tokenBody
  .extend({
    password: newPassword.optional(),
    passkey: credentialJson.optional(),
    username: username.optional(),
    keep: keepList.optional(),
  })
  .check(orPasskey('password'));

export async function askForRecovery(call: Call<void, z.output<typeof askBody>>): Promise<HttpResponse> {
  requireMail(call);
  const { limits } = call.services;
  const { name } = call.body;
  await limits.charge('mailsByAddress', rateLimitKeyOf(call.address));
  await limits.charge('recoveriesByName', name);
  await recordEvent(call.services, 'recovery_asked', { name, locale: localeOf(call.headers) });
  return json({}, 202);
}

async function requireRecovering({ services, body }: Call<void, { token: string }>): Promise<UserRow> {
  const user = await findRecovering(services.db, body.token);
  if (!user) throw expiredLink();
  return user;
}

export async function offerRecoveryPasskey(call: Call<void, z.output<typeof tokenBody>>): Promise<HttpResponse> {
  return json(await registrationOptions(call, 'recover', await requireRecovering(call)));
}

export async function listRecoveryItems(call: Call<void, z.output<typeof tokenBody>>): Promise<HttpResponse> {
  const { id } = await requireRecovering(call);
  return json({ items: withPlaces(call, await itemsToReview(call.services, id, 'recover')) });
}

/** For a program that does not let its user choose: what is not new, and the email that the link was sent to. */
async function keptUnasked(stores: Stores, userId: string, mailedTo?: string): Promise<string[]> {
  const items = await itemsToReview(stores, userId, 'recover');
  return items
    .filter(({ kind, name, is_new }) => !is_new || (kind === 'email' && name === mailedTo))
    .map(({ id }) => id);
}

/** The new credential replaces the password and every passkey: any of them may be in the wrong hands. */
export async function recover(call: Call<void, z.output<typeof recoveryBody>>): Promise<HttpResponse> {
  const { token, password, passkey: credential, username } = call.body;
  const user = await requireRecovering(call);
  const passkey = credential && (await verifyRegistration(call, 'recover', credential, user.id));
  const password_hash = password === undefined ? null : await hashPassword(password);
  await withTransaction(call.services, async (stores) => {
    const transaction = stores.db;
    await lockUser(transaction, user.id);
    const { terms } = await redeemLink(transaction, 'recovery', token);
    if (user.username === null && !passkey) await giveUsername(stores, user.id, username);
    const keep = call.body.keep ?? (await keptUnasked(stores, user.id, terms.mailedTo));
    await revoke(stores, user.id, { action: 'recover', keep });
    await storePasswordHash(transaction, user.id, password_hash);
    if (passkey) await savePasskey(transaction, passkey);
    const item = passkey ? passkeyItemId(passkey) : itemId('password', password_hash);
    await recordEvent(stores, 'recovered', { ...doneBy(call, user.id), item });
  });
  return json(
    await (passkey ? signInWithPasskey(call, passkey) : signInWithPassword(call, { id: user.id, password_hash })),
  );
}
