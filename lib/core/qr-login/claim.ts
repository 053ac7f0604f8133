import { findEntryRefusal } from '@/lib/core/access/entry';
import { entryProblem } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { revoke } from '@/lib/core/revocation/revoke';
import { type CreatedSession, createSessionFromCode } from '@/lib/core/session/authentication/create-session';
import type { KeptOfCode } from '@/lib/core/session/undo-window';
import { type Opened } from '@/lib/core/session/undo-window';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Stores } from '@/lib/platform/services/transaction';
import { findApp } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import { loginRef } from './login-keys';
import { advanceLogin } from './logins';
import type { Login } from './protocol';
import { trustedAddressOf } from './proximity';

type Approved = Extract<Login, { approver: unknown }>;

export function keptOf({ secretHash, returnTo, callback, clientId, appRegistration, deviceGrant }: Login): KeptOfCode {
  return { secretHash, returnTo, callback, clientId, appRegistration, isDeviceGrant: deviceGrant && true };
}

/** The one session of a confirmed login. Undefined when it has ended, or its approval no longer stands. Throws `not_allowed` or `too_far`. */
export async function claimSession(
  context: RequestContext,
  login: Approved,
  recipient: { clientId?: string; cookieless: boolean },
): Promise<CreatedSession | undefined> {
  const app = findApp(context.services.settings, login.clientId);
  if (app && app.registration !== login.appRegistration) {
    await advanceLogin(context.services, loginRef(login.key), { type: 'approver_gone' });
    return undefined;
  }
  const { farFrom } = login;
  const { userId } = login.scanner;
  const reason = await findEntryRefusal(context.services, app, userId, { farFrom });
  if (reason) {
    await advanceLogin(context.services, loginRef(login.key), { type: 'approver_gone' });
    await traceRefusal(context, { reason, app, userId });
    throw entryProblem(reason, app, { state: 'cancelled' });
  }
  // The session comes first: if the database is away, the code stays confirmed and the screen asks again.
  const session = await createSessionFromCode(context, {
    via: 'qr',
    codeId: login.key,
    code: keptOf(login),
    userId,
    parent: login.approver,
    appName: app?.name,
    deviceName: login.deviceName,
    expiresAt: login.short ? Date.now() + context.services.settings.SHORT_SESSION_SECONDS * 1000 : null,
    askedFrom: trustedAddressOf(login.screen),
    farFrom,
    addressInDoubt: login.addressInDoubt,
    isChosen: login.isChosen,
    ...recipient,
  });
  try {
    await advanceLogin(context.services, loginRef(login.key), { type: session ? 'claim' : 'approver_gone' });
  } catch (error) {
    // The code ended just now. Whoever ended it, or was told so, may have looked for the session too early.
    if (!session || !(error instanceof Problem) || !['wrong_state', 'expired'].includes(error.code)) throw error;
    await withdraw(context.services, session);
    return undefined;
  }
  return session;
}

/** Ends a session that never reached its screen. */
export async function withdraw(stores: Stores, { id, user_id }: Pick<Opened, 'id' | 'user_id'>): Promise<void> {
  await revoke(stores, user_id, { action: 'undo', sessionId: id });
}
