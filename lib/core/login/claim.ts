import { mayEnter } from '@/lib/core/access/groups';
import { notAllowed } from '@/lib/core/access/rule';
import { type OpenedSession, openSessionFromCode } from '@/lib/core/session/open';
import type { Visit } from '@/lib/platform/http/call';
import { findApp } from '@/lib/platform/settings/apps';
import { loginRef } from './keys';
import { advanceLogin } from './logins';
import type { Login } from './protocol';

type Approved = Extract<Login, { approver: unknown }>;

/** The one session of a confirmed login. Undefined when it has ended, or its approval no longer stands. Throws `not_allowed`. */
export async function claimSession(
  visit: Visit,
  login: Approved,
  holder: { clientId?: string; cookieless: boolean },
): Promise<OpenedSession | undefined> {
  const app = findApp(visit.services.settings, login.clientId);
  if (app && !(await mayEnter(visit.services, login.scanner.userId, app))) {
    await advanceLogin(visit.services, loginRef(login.key), { type: 'approver_gone' });
    throw notAllowed(app, { state: 'cancelled' });
  }
  // The session comes first: if the database is away, the code stays confirmed and the screen asks again.
  const session = await openSessionFromCode(visit, {
    via: 'qr',
    codeId: login.key,
    userId: login.scanner.userId,
    parent: login.approver,
    ...holder,
  });
  await advanceLogin(visit.services, loginRef(login.key), { type: session ? 'claim' : 'approver_gone' });
  return session;
}
