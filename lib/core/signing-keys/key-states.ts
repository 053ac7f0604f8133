// Clients cache our keys, some for a day and with no second look at a key they do not know. So the next key is published
// long before it is needed, and a rotation only promotes it. Each node signs with the latest key that its SECRET opens.
//
//   standby ─rotate─▶ scheduled ─▶ signing ─the next one signs─▶ retiring ─7 days─▶ retired

import { DAY_MS } from '@/lib/platform/base/time';
import type { KeyState } from '@/lib/shared/delivery-api-types';

/** The `signsFrom` of a standby key. */
export const NOT_YET = Number.MAX_SAFE_INTEGER;
const PUBLISH_AHEAD_MS = DAY_MS;
// While the clock is behind, each rotation is dated 1 ms after the last.
const ROTATIONS_AT_ONE_TIME_MS = 100;
// An ID token lasts an hour. The rest is for clients that check one again later.
export const KEEP_PUBLISHED_MS = 7 * DAY_MS;

export interface KeyTimes {
  id: number;
  createdAt: number;
  signsFrom: number;
  /** By this node's SECRET. */
  opens: boolean;
}

export type WithState<Key> = Key & { state: KeyState; publishedUntil?: number };

/** Latest first. */
export function withStates<Key extends KeyTimes>(given: Key[], clock: number): WithState<Key>[] {
  // A rotation makes a key. So time has come that far, even if the clock has been set back since.
  const now = Math.max(clock, ...given.map(({ createdAt }) => createdAt + ROTATIONS_AT_ONE_TIME_MS));
  const keys = given.toSorted((one, other) => other.signsFrom - one.signsFrom || other.id - one.id);
  const standby = keys.find((key) => key.opens && key.signsFrom === NOT_YET);
  const usable = keys.filter((key) => key.opens && key.signsFrom !== NOT_YET);
  // The second case is a first key from a node whose clock is ahead.
  const signer = usable.find((key) => key.signsFrom <= now) ?? usable.at(-1);

  return keys.map((key, index) => {
    if (key === signer) return { ...key, state: 'signing' };
    if (key === standby) return { ...key, state: 'standby' };
    if (key.signsFrom > now && key.signsFrom !== NOT_YET) return { ...key, state: 'scheduled' };
    const later =
      key.signsFrom === NOT_YET ? keys.filter((other) => other.signsFrom > key.createdAt) : keys.slice(0, index);
    const successor = later.findLast((other) => other.signsFrom <= now && (other.opens || !key.opens));
    // With no successor, a node with another SECRET may be signing with it.
    if (!successor) return { ...key, state: 'retiring' };
    const publishedUntil = successor.signsFrom + KEEP_PUBLISHED_MS;
    return { ...key, state: publishedUntil > now ? 'retiring' : 'retired', publishedUntil };
  });
}

/** When every client can be expected to know the standby key. Whoever knows the signing key knows one made with it. */
export function knownFrom(standby: KeyTimes, signer: KeyTimes): number {
  return Math.min(standby.createdAt, Date.now()) + (standby.createdAt <= signer.createdAt ? 0 : PUBLISH_AHEAD_MS);
}
