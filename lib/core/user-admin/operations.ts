// What an operator does to an account, whether by a command, the admin API or the console.

import { z } from 'zod';
import { hasCredential } from '@/lib/core/accounts/credentials/add-and-remove';
import { createUser, deleteUser, type NewUser, storePasswordHash } from '@/lib/core/accounts/users';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { type AuditFacts, recordEvent } from '@/lib/core/events/record';
import { unlessLastAdmin } from '@/lib/core/groups/admins';
import { ownsIssuerName } from '@/lib/core/identity-sources/issuer-names';
import { createInvitation, type invitationTerms } from '@/lib/core/links/invitations';
import { type LinkOrigin, revokeLinks } from '@/lib/core/links/one-time-links';
import { emailAddress, findUserByEmail, setEmail } from '@/lib/core/mail/addresses/emails';
import { setGroups } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { createRecovery } from '@/lib/core/recovery/links';
import { identitiesOf } from '@/lib/core/revocation/credential-kinds';
import { itemId } from '@/lib/core/revocation/item';
import { itemsToReview } from '@/lib/core/revocation/review';
import { revoke, type Revoked } from '@/lib/core/revocation/revoke';
import { asSession, lockUser } from '@/lib/core/session/locks';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import type { UserRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { groupList } from '@/lib/platform/settings/group-names';
import { Problem } from '@/lib/shared/problem';

/** Has a session if it is a signed-in admin. */
export interface Operator extends Actor {
  session?: Session;
}

export const userChanges = z.object({
  groups: groupList.optional(),
  email: emailAddress.nullish(),
  disabled: z.boolean().optional(),
});

const doneTo = ({ id, username, nick }: UserRow, operator: Actor): AuditFacts<'operator'> => ({
  userId: id,
  accountName: username ?? nick,
  operator,
});

/** A command or the token can always make another admin, so only a signed-in admin is stopped. */
async function sparingTheLastAdmin(
  { db, settings }: Stores,
  actor: Actor,
  { id }: UserRow,
  work: () => Promise<unknown>,
): Promise<unknown> {
  await lockUser(db, id);
  return actor.id === undefined ? work() : unlessLastAdmin(db, settings.config, id, work);
}

export function addUser(outer: Stores, actor: Actor, newUser: NewUser): Promise<void> {
  return withTransaction(outer, async (stores) => {
    await recordEvent(stores, 'added_by_operator', doneTo(await createUser(stores, newUser), actor));
  });
}

/** Returns how many sessions ended. */
export function resetPassword(outer: Stores, actor: Actor, user: UserRow, password_hash: string): Promise<number> {
  return withTransaction(outer, async (stores) => {
    const { session: ended = 0 } = await revoke(stores, user.id, { action: 'change_password' });
    await storePasswordHash(stores.db, user.id, password_hash);
    await recordEvent(stores, 'password_reset_by_operator', { ...doneTo(user, actor), detail: { sessions: ended } });
    return ended;
  });
}

/** All or nothing. Returns how many sessions ended. */
export async function changeUser(
  outer: Stores,
  actor: Operator,
  user: UserRow,
  changes: z.output<typeof userChanges>,
): Promise<number> {
  const { groups, email, disabled } = changes;
  const fields = Object.entries(changes).flatMap(([name, value]) => (value === undefined ? [] : name));
  if (fields.length === 0) return 0;
  const owner = email ? await findUserByEmail(outer.db, email) : undefined;
  if (owner && owner.id !== user.id) {
    const detail = `Another account, ${owner.username ?? owner.id}, already has ${email}. An email belongs to one account.`;
    throw new Problem('email_taken', detail, { field: 'email' });
  }
  let ended = 0;
  await withTransaction(outer, (stores) =>
    sparingTheLastAdmin(stores, actor, user, async () => {
      // Enabling ends them too: a sign-in that raced with the disabling must not come back to life.
      if (disabled || (disabled === false && user.disabled_at !== null)) {
        ended = (await revoke(stores, user.id, { action: 'sign_out_all' })).session ?? 0;
        await stores.db
          .updateTable('users')
          .set({ disabled_at: disabled ? Date.now() : null })
          .where('id', '=', user.id)
          .execute();
      }
      if (email !== undefined) await setEmail(stores.db, user.id, email, 'operator');
      if (email && email !== user.email && actor.session) {
        const { device, address } = actor.session;
        const source = { userId: user.id, device, address: actor.address ?? address };
        await recordEvent(stores, 'email_set_by_admin', { ...source, item: itemId('email', email) });
      }
      if (groups) await setGroups(stores, user.id, groups);
      await recordEvent(stores, 'changed_by_operator', { ...doneTo(user, actor), detail: changes, fields });
    }),
  );
  return ended;
}

export async function removeUser(outer: Stores, actor: Actor, user: UserRow): Promise<void> {
  await withTransaction(outer, (stores) =>
    sparingTheLastAdmin(stores, actor, user, async () => {
      await deleteUser(stores, user.id);
      await recordEvent(stores, 'deleted_by_operator', doneTo(user, actor));
    }),
  );
}

/** With no `sessionId` it revokes them all. Returns how many ended. */
export function signOutUser(outer: Stores, actor: Actor, user: UserRow, sessionId?: string): Promise<number> {
  return withTransaction(outer, async (stores) => {
    if (sessionId !== undefined && (await findActiveSession(stores.db, 'id', sessionId))?.user_id !== user.id) return 0;
    const action = sessionId === undefined ? 'sign_out_all' : 'sign_out_device';
    const { session: ended = 0 } = await revoke(stores, user.id, { action, sessionId });
    const detail = { sessions: ended };
    if (ended > 0) await recordEvent(stores, 'signed_out_by_operator', { ...doneTo(user, actor), detail });
    return ended;
  });
}

/** A signed-in admin's links are revoked with that admin's own access. */
function issueLink(
  outer: Stores,
  { session }: Operator,
  issue: (stores: Stores, origin?: LinkOrigin) => Promise<string>,
): Promise<string> {
  if (!session) return withTransaction(outer, issue);
  return asSession(outer, session, (stores) => issue(stores, { session_id: session.id, issued_by: session.user_id }));
}

/** Returns the link, which replaces any earlier one. */
export function issueRecovery(outer: Stores, actor: Operator, user: UserRow): Promise<string> {
  if (user.disabled_at !== null) throw new Problem('account_disabled', 'That account is disabled. Enable it first.');
  return issueLink(outer, actor, async ({ db, settings }, origin) => {
    await revokeLinks(db, user.id, 'recovery');
    await recordEvent({ db, settings }, 'recovery_issued_by_operator', doneTo(user, actor));
    return settings.PUBLIC_URL + (await createRecovery(db, user.id, undefined, origin));
  });
}

/** Returns the link. */
export function issueInvitation(
  outer: Stores,
  actor: Operator,
  terms: z.output<typeof invitationTerms>,
): Promise<string> {
  return issueLink(outer, actor, async ({ db, settings }, origin) => {
    await audit(db, actor, 'invitation.issued', undefined, terms);
    return createInvitation(db, settings.PUBLIC_URL, terms, origin);
  });
}

/** Such a user may sign in by a trusted issuer's app or a mini-program, with no credential of their own. */
async function isKnownToASource({ db, settings: { config } }: Stores, userId: string): Promise<boolean> {
  return (await identitiesOf(db, userId)).some(
    ({ issuer }) =>
      config.issuers.some((its) => its.issuer === issuer) ||
      config.providers.some((its) => ownsIssuerName(its, issuer)),
  );
}

/** Revokes all that is not kept. If the user then has no way to sign in, it also gives a recovery link for them. */
export async function secureUser(
  outer: Stores,
  actor: Operator,
  user: UserRow,
  keep: string[],
): Promise<{ revoked: Revoked; recoveryUrl?: string }> {
  const ids = new Set((await itemsToReview(outer, user.id, 'secure')).map(({ id }) => id));
  const unknown = keep.find((id) => !ids.has(id));
  if (unknown !== undefined) {
    const detail = `The account has no item ${JSON.stringify(unknown)}, so nothing was revoked. List its items again.`;
    throw new Problem('invalid_request', detail, { field: 'keep' });
  }
  let revoked: Revoked = {};
  const isStranded = await withTransaction(outer, async (stores) => {
    await sparingTheLastAdmin(
      stores,
      actor,
      user,
      async () => (revoked = await revoke(stores, user.id, { action: 'secure', keep })),
    );
    await recordEvent(stores, 'secured_by_operator', { ...doneTo(user, actor), detail: revoked });
    const stranded = !(await hasCredential(stores, user.id)) && !(await isKnownToASource(stores, user.id));
    if (stranded && actor.id === user.id) {
      throw new Problem('last_way_in', 'That would leave you with no sign-in method. Keep one.');
    }
    return stranded;
  });
  const needsLink = isStranded && user.disabled_at === null;
  return { revoked, recoveryUrl: needsLink ? await issueRecovery(outer, actor, user) : undefined };
}
