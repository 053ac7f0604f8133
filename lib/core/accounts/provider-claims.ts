// What an account gains each time it signs in through a provider or a trusted issuer. It reads before it writes, because an
// issuer's JWT comes by at every scan.

import { doneBy, recordEvent } from '@/lib/core/events/record';
import { join, withGroupsWebhook } from '@/lib/core/groups/groups';
import { type IdentitySource, sourceIdOf } from '@/lib/core/identity-sources/identity-sources';
import { exactEmail, findUserByEmail, replaceEmail } from '@/lib/core/mail/addresses/emails';
import { identitiesOf } from '@/lib/core/revocation/credential-kinds';
import { itemId } from '@/lib/core/revocation/item';
import { noRevokeAllSince } from '@/lib/core/session/locks';
import { isRecent } from '@/lib/platform/base/clock';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { Problem } from '@/lib/shared/problem';
import type { Identity, Owner } from './provider-profile';
import { followProfile } from './provider-profile';

/** The email in one set of claims, if that same set calls it verified. Some providers send the flag as text. */
export function verifiedEmailIn({ email, email_verified }: Record<string, unknown>): unknown {
  const isVerified = typeof email_verified === 'string' ? /^true$/i.test(email_verified) : email_verified === true;
  return isVerified ? email : undefined;
}

// Exact enough for groups that last days.
const VOUCH_PRECISION_MS = MINUTE_MS;

const findVouch = prepared((db, { id, sourceId }: { id: string; sourceId: string }) =>
  db.selectFrom('memberships').select('vouched_at').where('user_id', '=', id).where('name', '=', sourceId).limit(1),
);

/** The identity may have been unlinked since it found the account. */
function unlessRevoked(given: Stores, user: Owner, work: (stores: Stores) => Promise<void>): Promise<void> {
  return withTransaction(given, async (stores) => {
    if (await noRevokeAllSince(stores.db, user.id, user.revocations)) await work(stores);
  });
}

/** False when another account holds it. */
async function takeEmail(context: RequestContext, user: Owner, email: string, sourceId: string): Promise<boolean> {
  const owner = await findUserByEmail(context.services.db, email);
  if (owner) return owner.id === user.id;
  try {
    await unlessRevoked(context.services, user, async (stores) => {
      await replaceEmail(stores, user.id, email, sourceId);
      // The first email of the identity that made the account is no news.
      if (!user.email && !user.link_id) return;
      await recordEvent(stores, 'email_changed', { ...doneBy(context, user.id), item: itemId('email', email) });
    });
    return true;
  } catch (error) {
    if (error instanceof Problem && error.code === 'email_taken') return false;
    throw error;
  }
}

/** With two people at one provider, the account's email may be the other one's. */
async function isOnlyIdentityThere(db: Database, userId: string, { keys }: Identity): Promise<boolean> {
  const there = (await identitiesOf(db, userId)).filter(({ issuer }) => keys.some((key) => key.issuer === issuer));
  return there.length <= keys.length;
}

/** Takes the verified email unless the account has one from elsewhere. */
async function applyEmail(
  context: RequestContext,
  source: IdentitySource,
  user: Owner,
  identity: Identity,
): Promise<void> {
  const { db, log } = context.services;
  const sourceId = sourceIdOf(source);
  const email = exactEmail(identity.email);
  if (email === undefined || email === user.email) return;
  if (user.email && (user.email_source !== sourceId || !(await isOnlyIdentityThere(db, user.id, identity)))) return;
  if (await takeEmail(context, user, email, sourceId)) return;
  const named = 'type' in source ? { provider: source.id } : { issuer: source.issuer };
  log.warn(
    { user: user.id, ...named },
    'The verified email from a provider was ignored, because another account has it',
  );
}

/** Records that the identity source vouches for the account, and takes its email and profile. Returns the account with that profile. */
export async function applyProviderClaims(
  context: RequestContext,
  source: IdentitySource,
  user: Owner,
  identity: Identity,
): Promise<Owner> {
  const { services } = context;
  const sourceId = sourceIdOf(source);
  const [last] = (await findVouch(services.db, { id: user.id, sourceId })).rows;
  if (!isRecent(last?.vouched_at ?? 0, VOUCH_PRECISION_MS)) {
    await unlessRevoked(services, user, (stores) =>
      withGroupsWebhook(stores, user.id, () => join(stores.db, user.id, [sourceId])),
    );
  }
  await applyEmail(context, source, user, identity);
  return { ...user, ...(await followProfile(services, user, identity, !('type' in source))) };
}
