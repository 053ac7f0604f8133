import { findUser } from '@/lib/core/accounts/users';
import { VISITOR } from '@/lib/core/audit/account-events';
import { audit } from '@/lib/core/audit/audit';
import { findGroups } from '@/lib/core/groups/groups';
import { requireSession } from '@/lib/core/session/authentication/authenticate';
import { SESSION_SCHEME } from '@/lib/core/session/authentication/guards';
import { authorize } from '@/lib/core/session/authorize';
import type { Operator } from '@/lib/core/user-admin/operations';
import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { bearerToken, type RequestContext } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { bearerScheme, type SessionGuard } from '@/lib/platform/http/route';
import type { SessionAction } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { EDITOR_GROUP, type Role, roleOf } from '@/lib/shared/roles';

export interface ConsoleUser extends Operator {
  role: Role;
}

async function byToken({ services, address }: RequestContext, token: string): Promise<ConsoleUser> {
  const { ADMIN_TOKEN } = services.settings;
  const { db, limits } = services;
  const subscriber = rateLimitKeyOf(address);
  const isRight = await limits.guess([['signInsByAddress', subscriber]], () =>
    Promise.resolve((ADMIN_TOKEN !== undefined && tokenMatches(token, hashToken(ADMIN_TOKEN))) || undefined),
  );
  if (isRight) return { name: 'admin token', address, role: 'admin' };
  if (
    ADMIN_TOKEN !== undefined &&
    (await limits.allows(['wrongTokenEntriesByAddress', subscriber], ['wrongTokenEntries', 'all']))
  ) {
    await audit(db, { name: VISITOR, address }, 'admin.wrong_token');
  }
  throw new Problem('unauthenticated', 'The bearer token is not ADMIN_TOKEN, or that setting is off.');
}

async function bySession(context: RequestContext, action: SessionAction, needed: Role): Promise<ConsoleUser> {
  const { db, settings } = context.services;
  // Whoever lacks the role is not asked to re-authenticate first.
  const session = await requireSession(context, 'manage');
  const { id, nick } = session.user;
  const role = roleOf(await findGroups(db, settings.config, id));
  if (role !== 'admin' && role !== needed) {
    throw new Problem(
      'forbidden',
      `This account is not in the group "admin"${needed === 'editor' ? ` or "${EDITOR_GROUP}"` : ''}.`,
    );
  }
  authorize(session, action, settings);
  return { id, name: (await findUser(db, id))?.username ?? nick, address: context.address, session, role };
}

/** A re-authenticated full session with that role or a higher one, or a program with ADMIN_TOKEN. */
const guardFor = (role: Role): SessionGuard<ConsoleUser> => ({
  repeatsAfterBody: true,
  schemes: { ...SESSION_SCHEME, adminToken: bearerScheme('ADMIN_TOKEN') },
  admit(call, action) {
    const token = bearerToken(call.headers);
    return token === undefined ? bySession(call, action, role) : byToken(call, token);
  },
});

export const ADMIN = guardFor('admin');
export const EDITOR = guardFor('editor');
