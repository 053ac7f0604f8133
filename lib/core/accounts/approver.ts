import { requireSession } from '@/lib/core/session/authentication/authenticate';
import { SESSION_SCHEME } from '@/lib/core/session/authentication/guards';
import type { Session } from '@/lib/core/session/sessions';
import { unseal } from '@/lib/platform/base/seals';
import type { UserRow } from '@/lib/platform/db/tables';
import { bearerToken, type RequestContext } from '@/lib/platform/http/context';
import { deviceOf, deviceOrApp } from '@/lib/platform/http/device';
import { bearerScheme, type SessionGuard } from '@/lib/platform/http/route';
import type { SessionAction } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { userOfJwt } from './trusted-issuers';
import { findUser } from './users';

export interface ApprovingUser {
  user: Session['user'];
  device: string;
  /** Absent for an app, whose token stands alone. */
  session?: Session;
}

/** What a mini-program's bearer token seals. */
export interface ScannerToken {
  scanner: string;
  expiresAt: number;
  /** How often all of the account's sessions had been revoked when the token was made. */
  revocations: number;
}

async function userOfToken(context: RequestContext, token: string): Promise<UserRow | undefined> {
  const { services } = context;
  if (token.split('.').length === 3) return userOfJwt(context, token);
  const {
    scanner,
    expiresAt = 0,
    revocations,
  } = (await unseal<ScannerToken>(token, services.settings.SECRET))?.data ?? {};
  const user = scanner !== undefined && expiresAt > Date.now() ? await findUser(services.db, scanner) : undefined;
  return user?.revocations === revocations ? user : undefined;
}

async function requireApprovingUser(context: RequestContext, action: SessionAction): Promise<ApprovingUser> {
  const token = bearerToken(context.headers);
  if (token === undefined) {
    const session = await requireSession(context, action);
    return { user: session.user, device: session.device, session };
  }
  const user = await userOfToken(context, token);
  if (user?.disabled_at !== null) {
    throw new Problem(
      'unauthenticated',
      'The bearer token has expired, may not approve logins, or its account is disabled.',
    );
  }
  return { user, device: deviceOrApp(deviceOf(context.headers), context.services.settings.config.scanner_app?.name) };
}

/** Whoever may approve a login: a browser with a full session, a trusted issuer's app, or a mini-program. */
export const MAY_APPROVE: SessionGuard<ApprovingUser> = {
  schemes: { ...SESSION_SCHEME, scannerToken: bearerScheme("A trusted issuer's JWT, or a mini-program's token") },
  admit: requireApprovingUser,
};
