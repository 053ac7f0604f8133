import { hash, verify } from '@node-rs/argon2';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { findUserByEmail, normalizeEmail } from '@/lib/core/mail/addresses/emails';
import { whereaboutsOf } from '@/lib/core/networks/networks';
import { historyAt } from '@/lib/core/session/familiar-networks';
import type { Session } from '@/lib/core/session/sessions';
import { randomToken } from '@/lib/platform/base/tokens';
import type { UserRow } from '@/lib/platform/db/tables';
import type { Charge } from '@/lib/platform/ephemeral-store/rate-limits';
import type { Call, RequestContext } from '@/lib/platform/http/context';
import { deviceOf } from '@/lib/platform/http/device';
import { networkOf, rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { Problem } from '@/lib/shared/problem';
import { findUser, findUserByName } from './users';

// OWASP's floor for argon2id, which is the library's default algorithm.
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

let decoyHash: Promise<string> | undefined;

/** Normalised first, because keyboards differ in how they compose the same accented letter. */
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFKC'), COST);
}

/** The account, if this is its password. Wrong guesses are rate-limited and shown to the owner. */
function guessPassword(
  context: RequestContext,
  charges: Charge[],
  user: UserRow | undefined,
  password: string,
  tellsOwner = true,
): Promise<UserRow | undefined> {
  const { limits } = context.services;
  const subscriber = rateLimitKeyOf(context.address);
  return limits.guess(charges, async () => {
    // An unknown name costs the same hashing time as a known one.
    const expected = user?.password_hash ?? (await (decoyHash ??= hashPassword(randomToken())));
    if (await verify(expected, password.normalize('NFKC'))) return user;
    if (
      user &&
      tellsOwner &&
      (await limits.allows(['wrongPasswordEntriesByAddress', subscriber], ['wrongPasswordEntriesByAccount', user.id]))
    ) {
      await recordEvent(context.services, 'wrong_password', doneBy(context, user.id));
    }
    return undefined;
  });
}

/** By account, so that its names share their limits. An unknown `name` is limited alike, and takes as long. */
async function signInCharges(context: RequestContext, user: UserRow | undefined, name: string): Promise<Charge[]> {
  const { services, address, headers } = context;
  const account = user?.id ?? `name ${name}`;
  const { familiar } = await historyAt(services, user?.id ?? '', {
    ...whereaboutsOf(context),
    device: deviceOf(headers),
  });
  return [
    // By the name too, or ten tries would tell which email is a username's.
    ['signInsByAccountAndAddress', `${rateLimitKeyOf(address)} ${account} ${name}`],
    // Each familiar network counts for itself, so that strangers cannot lock the owner out at home.
    familiar
      ? ['signInsByAccountAtHome', `${networkOf(address, services.settings.PUBLIC_URL)} ${account}`]
      : ['signInsByAccount', account],
    ['signInsByAddress', rateLimitKeyOf(address)],
  ];
}

/** `name` is a username or a verified email. */
export async function checkPassword(
  context: RequestContext,
  name: string,
  password: string,
): Promise<UserRow | undefined> {
  const { db } = context.services;
  const email = normalizeEmail(name);
  const guess = async (user: UserRow | undefined, tellsOwner?: boolean): Promise<UserRow | undefined> =>
    guessPassword(context, await signInCharges(context, user, email), user, password, tellsOwner);
  const named = await findUserByName(db, name);
  if (!name.includes('@')) return guess(named);
  const owner = await findUserByEmail(db, email);
  if (!named || named.id === owner?.id) return guess(owner);

  // Anyone can choose a username that is someone else's email. So both are tried, and neither's limit keeps the other out. The
  // username's holder is not shown where the email's owner signs in from.
  const byName = guess(named, !owner);
  const user = (await byName.catch(() => undefined)) ?? (await guess(owner));
  return user ?? byName;
}

/**
 * A stolen cookie alone must not be enough to take or destroy an account. False when it has no password. A session has limits
 * of its own, so that strangers' guesses cannot keep the owner from changing the password.
 */
export async function recheckPassword(call: Call<Session>, field: string, password?: string): Promise<boolean> {
  const { id, user_id } = call.caller;
  const user = await findUser(call.services.db, user_id);
  if (!user?.username || !user.password_hash) return false;
  if (password === undefined) throw new Problem('invalid_request', `${field} is required.`, { field });
  const charges: Charge[] = [
    ['passwordsByAccountAndAddress', `${rateLimitKeyOf(call.address)} ${user_id}`],
    ['passwordsBySession', id],
    ['passwordsByAccount', user_id],
  ];
  if (await guessPassword(call, charges, user, password)) return true;
  throw new Problem('wrong_credentials', `${field} is not the password of this account.`, { field });
}

export async function isPasswordOf({ password_hash }: UserRow, password: string): Promise<boolean> {
  return password_hash !== null && verify(password_hash, password.normalize('NFKC'));
}
