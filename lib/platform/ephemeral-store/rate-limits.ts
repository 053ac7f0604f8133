import { Problem } from '@/lib/shared/problem';
import type { Counter, EphemeralStore } from './store';

/** Limits by IP address leave room for an office behind one IP address; limits by account are tight. */
export const RATE_LIMITS = {
  codesByAddress: { points: 600, duration: 60, what: 'new QR codes from this IP address' },
  authorizationsByAddress: { points: 600, duration: 60, what: 'sign-ins to apps or providers from this IP address' },
  pendingKilobytesByAddress: {
    points: 10_000,
    duration: 3600,
    what: 'app logins that needed a sign-in from this IP address',
  },
  guessesByAddress: { points: 100, duration: 600, what: 'wrong short codes from this IP address' },
  guessesByAccount: { points: 10, duration: 600, what: 'wrong short codes from this account' },
  signInsByAddress: { points: 200, duration: 600, what: 'failed sign-ins from this IP address' },
  signInsByAccountAndAddress: { points: 10, duration: 600, what: 'failed sign-ins to this account' },
  signInsByAccount: { points: 30, duration: 600, what: 'failed sign-ins to this account' },
  signInsByAccountAtHome: { points: 30, duration: 600, what: 'failed sign-ins to this account' },
  passwordsByAccountAndAddress: { points: 10, duration: 600, what: "wrong passwords from this account's sessions" },
  passwordsBySession: { points: 30, duration: 600, what: 'wrong passwords from this session' },
  passwordsByAccount: { points: 60, duration: 600, what: "wrong passwords from this account's sessions" },
  appSecretsByAddress: { points: 200, duration: 600, what: 'wrong client secrets from this IP address' },
  proofsByAddress: { points: 3000, duration: 60, what: 'DPoP proofs for a code from this IP address' },
  signUpsByAddress: { points: 100, duration: 3600, what: 'new accounts from this IP address' },
  challengesByAddress: { points: 600, duration: 60, what: 'passkey challenges for this IP address' },
  mailsByAddress: { points: 60, duration: 3600, what: 'mails asked for from this IP address' },
  proofsByAccount: { points: 5, duration: 3600, what: 'verification mails for this account' },
  proofsByMailbox: { points: 5, duration: 3600, what: 'verification mails to that mailbox' },
  recoveriesByName: { points: 5, duration: 3600, what: 'recovery mails for that name' },
  noticesByAccount: { points: 10, duration: 3600, what: 'notices to this account' },
  // Beyond these, what an anonymous caller did is not stored.
  keptAnswersByAddress: { points: 200, duration: 600, what: 'answers kept for this IP address' },
  wrongTokenEntriesByAddress: { points: 10, duration: 86_400, what: 'entries about this IP address' },
  wrongTokenEntries: { points: 200, duration: 86_400, what: 'entries about wrong admin tokens' },
  wrongPasswordEntriesByAccount: { points: 50, duration: 86_400, what: 'entries about this account' },
  wrongPasswordEntriesByAddress: { points: 200, duration: 86_400, what: 'entries about this IP address' },
  refusalEntriesByAccount: { points: 50, duration: 86_400, what: 'entries about this account' },
  refusalEntriesByAddress: { points: 50, duration: 86_400, what: 'entries about this IP address' },
  refusalEntriesByApp: { points: 500, duration: 86_400, what: 'entries about this app' },
} as const;

export type LimitName = keyof typeof RATE_LIMITS;
export type Charge = readonly [name: LimitName, key: string];

export class RateLimits {
  readonly #counters = new Map<LimitName, Counter>();

  constructor(
    private readonly store: EphemeralStore,
    private readonly enabled: boolean,
  ) {}

  /** Counts one use, or `points` of them, or throws `rate_limited`. */
  async charge(name: LimitName, key: string, points = 1): Promise<void> {
    if (!this.enabled) return;
    const retryAfterSeconds = Math.ceil((await this.#counter(name).take(key, points)) / 1000);
    if (retryAfterSeconds === 0) return;
    const detail = `Too many ${RATE_LIMITS[name].what}. Try again in ${retryAfterSeconds} seconds.`;
    throw new Problem('rate_limited', detail, { retryAfterSeconds });
  }

  /** Counts one use of each limit in turn, and stops at the first that is reached. */
  async allows(...charges: Charge[]): Promise<boolean> {
    for (const [name, key] of this.enabled ? charges : []) if ((await this.#counter(name).take(key)) > 0) return false;
    return true;
  }

  /**
   * Runs a guess, which counts only if it finds nothing. The charges come first and are refunded afterwards, so
   * parallel guesses cannot slip past. Order them narrowest first: one noisy caller then spares the wider limits.
   */
  async guess<Found>(charges: Charge[], attempt: () => Promise<Found | undefined>): Promise<Found | undefined> {
    const paid: Charge[] = [];
    let missed = false;
    try {
      for (const charge of charges) {
        // A refused charge is counted too, and so is refunded too: a burst of right guesses must lock nobody out.
        paid.push(charge);
        await this.charge(...charge);
      }
      const found = await attempt();
      missed = found === undefined;
      return found;
    } finally {
      // A refund that fails costs one point; it must not fail the request.
      if (this.enabled && !missed) await Promise.allSettled(paid.map(([name, key]) => this.#counter(name).refund(key)));
    }
  }

  /** Work that fails costs nothing. */
  async chargeIfDone(charge: Charge, work: () => Promise<void>): Promise<void> {
    await this.guess([charge], () => work().then(() => undefined));
  }

  #counter(name: LimitName): Counter {
    const { points, duration } = RATE_LIMITS[name];
    const counter = this.#counters.get(name) ?? this.store.counter({ keyPrefix: `limit:${name}`, points, duration });
    this.#counters.set(name, counter);
    return counter;
  }
}
