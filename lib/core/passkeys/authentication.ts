// WebAuthn's authentication, for a sign-in or re-authentication.

import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import { z } from 'zod';
import { recordEvent } from '@/lib/core/events/record';
import { createSession, signInBrowser } from '@/lib/core/session/authentication/create-session';
import { lockUser } from '@/lib/core/session/locks';
import { sessionView } from '@/lib/core/session/view';
import { reasonOf } from '@/lib/platform/base/error-hints';
import type { PasskeyRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import type { SessionView } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { CHALLENGE_MS, consumeChallenge, type CredentialJson, issueChallenge } from './challenges';
import { usablePasskeys } from './passkeys';
import { relyingPartyId } from './relying-party';

const named = z.object({ id: z.string().regex(/^[\w-]+$/), response: z.object({ userHandle: z.string().nullish() }) });

export const refusedPasskey = (why: string): Problem =>
  new Problem('wrong_credentials', `The passkey is refused: ${why}.`, { field: 'passkey' });

/** With no `userId`, the browser offers every passkey that it has for this service. */
export async function authenticationOptions(context: RequestContext, userId?: string): Promise<object> {
  const challenge = await issueChallenge(context, { kind: 'prove' });
  const { generateAuthenticationOptions } = await import('@simplewebauthn/server');
  return generateAuthenticationOptions({
    rpID: relyingPartyId(context.services.settings),
    challenge,
    timeout: CHALLENGE_MS,
    userVerification: 'required',
    allowCredentials: userId === undefined ? [] : await usablePasskeys(context.services, userId),
  });
}

/** A counter that does not rise means a cloned key, unless the passkey is synced: each password manager counts for itself. */
async function checkCounter(
  { services, address }: RequestContext,
  { user_id: userId, name, counter: stored }: PasskeyRow,
  { newCounter: counter, credentialBackedUp: accepted }: { newCounter: number; credentialBackedUp: boolean },
): Promise<void> {
  if (counter > stored || stored === 0) return;
  const detail = { passkey: name, stored, counter, accepted };
  await recordEvent(services, 'passkey_counter_fell', { userId, address, detail });
  if (accepted) return;
  services.log.warn(
    { user: userId, stored, counter },
    'A passkey was refused, because its signature counter did not rise',
  );
  throw refusedPasskey('its signature counter did not rise, so it may have been cloned');
}

export async function verifyPasskey(context: RequestContext, credential: CredentialJson): Promise<PasskeyRow> {
  const { services } = context;
  const { db, settings } = services;
  const asked = await consumeChallenge(services, credential, 'prove');
  if (typeof asked === 'string') throw refusedPasskey(asked);
  const { id = '', response } = named.safeParse(credential).data ?? {};
  const row = await db.selectFrom('passkeys').selectAll().where('id', '=', id).executeTakeFirst();
  const owner = response?.userHandle ? Buffer.from(response.userHandle, 'base64url').toString() : row?.user_id;
  if (row?.rp_id !== relyingPartyId(settings) || owner !== row.user_id) throw refusedPasskey('no account has it');

  const { verifyAuthenticationResponse } = await import('@simplewebauthn/server');
  const { verified, authenticationInfo } = await verifyAuthenticationResponse({
    response: credential as unknown as AuthenticationResponseJSON,
    // The counter is checked below, once the signature shows that the flags are true.
    credential: { id, publicKey: new Uint8Array(Buffer.from(row.public_key, 'base64url')), counter: 0 },
    expectedChallenge: asked.challenge,
    expectedOrigin: settings.PUBLIC_URL,
    expectedRPID: row.rp_id,
  }).catch((error: unknown) => Promise.reject(refusedPasskey(reasonOf(error))));
  if (!verified) throw refusedPasskey('its signature is wrong');
  await checkCounter(context, row, authenticationInfo);
  const counter = authenticationInfo.newCounter;
  await db
    .updateTable('passkeys')
    .set({ counter, last_used_at: Date.now() })
    .where('id', '=', id)
    .where('counter', '<=', Math.max(counter, row.counter))
    .execute();
  return row;
}

export async function signInWithPasskey(
  context: RequestContext,
  { id, user_id, added_by }: PasskeyRow,
): Promise<SessionView> {
  // Also one that has ended, since its pairing can still be undone.
  const adder = context.services.db.selectFrom('sessions').select('settles_at').where('id', '=', added_by);
  const settlesAt = added_by === null ? null : (await adder.executeTakeFirst())?.settles_at;
  const session = await createSession(
    context,
    { userId: user_id, via: 'passkey', parentId: added_by, settlesAt, credential: id },
    async (transaction) => {
      // It may have been removed meanwhile. The account is locked first, as in every other transaction.
      await lockUser(transaction, user_id);
      const { numUpdatedRows } = await transaction
        .updateTable('passkeys')
        .set({ user_id })
        .where('id', '=', id)
        .executeTakeFirstOrThrow();
      return numUpdatedRows > 0;
    },
  );
  if (!session) throw refusedPasskey('no account has it');
  await signInBrowser(context, session);
  return sessionView(session, context.services.settings);
}
