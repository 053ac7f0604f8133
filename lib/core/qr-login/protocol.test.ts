import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KEEP_CLAIMED_MS, CLAIM_WINDOW_MS, stepLogin } from './protocol';

const LIFETIME_MS = 300_000;
const waiting = { version: 1, state: 'waiting', key: 'key', expiresAt: LIFETIME_MS };

const userId = fc.constantFrom('ann', 'bo');
const number = fc.constantFrom(undefined, '07', '42');
const event = fc.oneof(
  { weight: 3, arbitrary: fc.record({ type: fc.constant('scan'), scanner: fc.record({ userId }), number }) },
  {
    weight: 7,
    arbitrary: fc.record({
      type: fc.constant('confirm'),
      userId,
      number,
      approver: fc.constant({}),
      terms: fc.record({ short: fc.boolean() }),
      lacksReauthentication: fc.constantFrom(false, false, true),
    }),
  },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('revoke'), userId }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('cancel'), userId }) },
  { weight: 4, arbitrary: fc.constant({ type: 'claim' }) },
  { weight: 1, arbitrary: fc.constant({ type: 'approver_gone' }) },
);
const timeline = fc.array(fc.tuple(event, fc.nat(40_000)), { maxLength: 30, size: 'max' });

/** Every accepted event, with the record before and after it. */
function play(events) {
  const steps = [];
  let [login, now] = [waiting, 0];
  for (const [event, delayMs] of events) {
    now += delayMs;
    const outcome = stepLogin(login, event, now);
    if (!outcome.refused) steps.push({ event, now, before: login, after: (login = outcome) });
  }
  return steps;
}

const holds = (check) => fc.assert(fc.property(timeline, check), { seed: 20_261_220, numRuns: 5000 });

test('no order of events reaches a claim without a timely confirm by the first scanner, re-authenticated and with the right digits', () => {
  let claimed = 0;
  holds((events) => {
    const steps = play(events);
    const claimAt = steps.findIndex(({ event }) => event.type === 'claim');
    if (claimAt === -1) return;
    claimed += 1;
    const earlier = steps.slice(0, claimAt);
    const scanner = events.find(([{ type }]) => type === 'scan')[0].scanner.userId;
    const confirm = earlier.find(({ event }) => event.type === 'confirm');
    const digits = earlier.find(({ event }) => event.type === 'scan' && event.number)?.event.number;

    expect(confirm.event.userId).toBe(scanner);
    expect(confirm.now).toBeLessThan(LIFETIME_MS);
    if (digits) expect(confirm.event.number).toBe(digits);
    expect(confirm.event.lacksReauthentication).toBe(false);
    expect(steps[claimAt].after.short).toBe(confirm.event.terms.short);
    expect(earlier.some(({ event }) => event.type === 'cancel' || event.type === 'revoke')).toBe(false);
    expect(steps[claimAt].after.scanner.userId).toBe(scanner);
  });
  // The property would hold for a protocol in which nobody ever gets in.
  expect(claimed).toBeGreaterThan(500);
});

test('a login only moves forwards, and nothing changes it once it is cancelled or claimed', () => {
  const order = { waiting: 0, scanned: 1, confirmed: 2, cancelled: 3, claimed: 3 };
  holds((events) => {
    for (const { before, after } of play(events)) {
      expect(order[after.state]).toBeGreaterThanOrEqual(order[before.state]);
      if (order[before.state] === 3) expect(after).toBe(before);
    }
  });
});

test('a confirm without re-authentication changes nothing, and only the scanner revokes, and only what was confirmed', () => {
  let revoked = 0;
  holds((events) => {
    for (const { event, before, after } of play(events)) {
      if (event.lacksReauthentication) expect(after).toBe(before);
      if (event.type !== 'revoke') continue;
      expect(event.userId).toBe(before.scanner.userId);
      if (after === before) continue;
      expect([before.state, after.state]).toEqual(['confirmed', 'cancelled']);
      revoked += 1;
    }
  });
  expect(revoked).toBeGreaterThan(50);
});

test('a confirm in the last millisecond leaves time to claim, and the claimed record stays for 30 s', () => {
  const lastMoment = LIFETIME_MS - 1;
  const scanned = stepLogin(waiting, { type: 'scan', scanner: { userId: 'ann' } }, 0);
  const confirmed = stepLogin(scanned, { type: 'confirm', userId: 'ann', approver: {} }, lastMoment);
  const claimedAt = lastMoment + CLAIM_WINDOW_MS - 1;
  const claimed = stepLogin(confirmed, { type: 'claim' }, claimedAt);

  expect(claimed.state).toBe('claimed');
  expect(stepLogin(claimed, { type: 'claim' }, claimedAt + KEEP_CLAIMED_MS - 1)).toBe(claimed);
  expect(stepLogin(claimed, { type: 'claim' }, claimedAt + KEEP_CLAIMED_MS).refused).toBe('expired');
});
