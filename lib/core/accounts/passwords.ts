import { hash, verify } from '@node-rs/argon2';
import { recordActivity } from '@/lib/core/session/activity';
import { randomToken } from '@/lib/platform/base/tokens';
import type { UserRow } from '@/lib/platform/db/tables';
import { subscriberOf } from '@/lib/platform/http/address';
import type { Visit } from '@/lib/platform/http/call';
import { deviceOf } from '@/lib/platform/http/device';
import { findUserByName } from './users';

// OWASP's floor for argon2id, which is the library's default algorithm.
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

let decoyHash: Promise<string> | undefined;

/** Normalised first, because keyboards differ in how they compose the same accented letter. */
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFKC'), COST);
}

/** The account, if this is its password. Wrong guesses are rate-limited and shown to the owner. */
export function checkPassword(visit: Visit, username: string, password: string): Promise<UserRow | undefined> {
  const { db, limits } = visit.services;
  const subscriber = subscriberOf(visit.address);
  return limits.guess(
    [
      ['signInsByAccountAndAddress', `${subscriber} ${username}`],
      ['signInsByAccount', username],
      ['signInsByAddress', subscriber],
    ],
    async () => {
      const user = await findUserByName(db, username);
      // An unknown name costs the same hashing time as a known one.
      const expected = user?.password_hash ?? (await (decoyHash ??= hashPassword(randomToken())));
      if (await verify(expected, password.normalize('NFKC'))) return user;
      const source = { device: deviceOf(visit.headers), address: visit.address };
      if (user) await recordActivity(db, user.id, 'wrong_password', source);
      return undefined;
    },
  );
}
