// What apps are told about an account.
import { groupsOf, MEMBERSHIPS } from '@/lib/core/groups/groups';
import { USERNAME_FOR_APPS } from '@/lib/core/mail/addresses/emails';
import { profileOf } from '@/lib/core/session/view';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database, UserRow } from '@/lib/platform/db/tables';
import type { Settings } from '@/lib/platform/settings/settings';

/** By the scope that releases them. */
export const CLAIMS: Record<string, string[]> = {
  openid: ['sub', 'amr', 'auth_time', 'identities'],
  profile: ['name', 'nickname', 'picture', 'preferred_username'],
  email: ['email', 'email_verified'],
  groups: ['groups'],
};

export const ACCOUNT_COLUMNS = [
  'users.id',
  USERNAME_FOR_APPS,
  'nick',
  'avatar',
  'email',
  'issuer',
  'subject',
  MEMBERSHIPS,
] as const;

/** An account has one for each of its identities, and one if it has none. */
export interface AccountRow extends Pick<UserRow, 'id' | 'username' | 'nick' | 'avatar' | 'email'> {
  memberships: string | null;
  issuer: string | null;
  subject: string | null;
}

export type Claims = { sub: string } & Record<string, unknown>;

function claimsOf(rows: AccountRow[], settings: Settings): Claims | undefined {
  const [user] = rows;
  if (!user) return undefined;
  const { nick, avatar_url } = profileOf(user, settings);
  return {
    sub: user.id,
    identities: rows.flatMap(({ issuer, subject }) => (issuer === null ? [] : { issuer, subject })),
    name: nick,
    nickname: nick,
    picture: avatar_url,
    preferred_username: user.username ?? undefined,
    email: user.email ?? undefined,
    email_verified: user.email ? true : undefined,
    groups: groupsOf(settings.config, user.memberships),
  };
}

/** Those of an account's claims that the scopes release. */
export function releasedClaims(rows: AccountRow[], scopes: string[], settings: Settings): Record<string, unknown> {
  const claims = claimsOf(rows, settings);
  const released: Record<string, unknown> = {};
  for (const scope of Object.keys(CLAIMS).filter((name) => scopes.includes(name))) {
    for (const name of CLAIMS[scope] ?? []) released[name] = claims?.[name];
  }
  return released;
}

const findAccount = prepared((db, { id }: { id: string }) =>
  db
    .selectFrom('users')
    .leftJoin('identities', 'identities.user_id', 'users.id')
    .select(ACCOUNT_COLUMNS)
    .where('users.id', '=', id),
);

export async function findClaims(db: Database, settings: Settings, id: string): Promise<Claims | undefined> {
  return claimsOf((await findAccount(db, { id })).rows, settings);
}
