import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { traceRefusal } from '@/lib/core/access/refusals';
import { findInvitation } from '@/lib/core/links/invitations';
import { expiredLink } from '@/lib/core/links/one-time-links';
import { signInWithPasskey, verifyPasskey } from '@/lib/core/passkeys/authentication';
import { registrationOptions, verifyRegistration } from '@/lib/core/passkeys/registration';
import { createSession, signInBrowser } from '@/lib/core/session/authentication/create-session';
import { sessionView } from '@/lib/core/session/view';
import type { UserRow } from '@/lib/platform/db/tables';
import { readBody } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { checkOrigin } from '@/lib/platform/http/origin';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import type { Guard } from '@/lib/platform/http/route';
import type { SessionView } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { checkPassword, hashPassword } from './passwords';
import { invitationBody, type newUserBody, type signInBody, type signUpBody } from './schemas';
import { isSignUpOpen } from './sign-up';
import { createUser, findUser, requireFreeName } from './users';

const wrongCredentials = (): Problem => new Problem('wrong_credentials', 'The username or the password is wrong.');

export async function signInWithPassword(
  call: Call,
  user: Pick<UserRow, 'id' | 'password_hash'>,
): Promise<SessionView> {
  const session = await createSession(call, { userId: user.id, via: 'password' }, async (transaction) => {
    // The password may have been changed while the old one was being checked.
    const { numUpdatedRows } = await transaction
      .updateTable('users')
      .set({ password_hash: user.password_hash })
      .where('id', '=', user.id)
      .where('password_hash', '=', user.password_hash)
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0;
  });
  if (!session) throw wrongCredentials();
  await signInBrowser(call, session);
  return sessionView(session, call.services.settings);
}

export const MAY_SIGN_UP: Guard<void> = {
  schemes: {},
  async admit(call) {
    checkOrigin(call);
    const { settings } = call.services;
    const { invitation: token } = await readBody(call.request, invitationBody).catch(() => ({ invitation: undefined }));
    if (token === undefined && !isSignUpOpen(settings)) {
      throw new Problem('forbidden', 'Sign-up is closed. Ask the operator for an invitation.');
    }
    // Before the rest, so that a stranger learns nothing about usernames.
    if (token !== undefined && !(await findInvitation(call.services, token))) throw expiredLink();
  },
};

export async function offerFirstPasskey(call: Call<void, z.output<typeof newUserBody>>): Promise<HttpResponse> {
  const { username, nick } = call.body;
  const options = await registrationOptions(call, 'sign-up', { id: randomUUID(), username, nick: nick || username });
  await requireFreeName(call.services.db, username);
  return json(options);
}

export async function signUp(call: Call<void, z.output<typeof signUpBody>>): Promise<HttpResponse> {
  const { limits } = call.services;
  const { password, passkey: credential, invitation: token, ...newUser } = call.body;
  await limits.charge('signUpsByAddress', rateLimitKeyOf(call.address));
  const passkey = credential && (await verifyRegistration(call, 'sign-up', credential));
  const password_hash = password === undefined ? null : await hashPassword(password);
  const invitation = typeof token === 'string' ? { token, address: call.address } : undefined;
  const user = await createUser(call.services, { ...newUser, password_hash, passkey, invitation });
  return json(await (passkey ? signInWithPasskey(call, passkey) : signInWithPassword(call, user)), 201);
}

export async function signIn(call: Call<void, z.output<typeof signInBody>>): Promise<HttpResponse> {
  const { username = '', password = '', passkey: credential } = call.body;
  const passkey = credential && (await verifyPasskey(call, credential));
  const user = await (passkey ? findUser(call.services.db, passkey.user_id) : checkPassword(call, username, password));
  if (!user) throw wrongCredentials();
  if (user.disabled_at !== null) {
    await traceRefusal(call, { reason: 'account_disabled', userId: user.id });
    throw new Problem('account_disabled', 'This account is disabled. Ask the operator.');
  }
  return json(await (passkey ? signInWithPasskey(call, passkey) : signInWithPassword(call, user)));
}
