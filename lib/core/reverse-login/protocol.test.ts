import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stepReverseLogin } from './protocol';

const redeem = fc.record({
  type: fc.constant('redeem'),
  phone: fc.constantFrom({ tokenHash: 'a' }, { tokenHash: 'b' }, { tokenHash: 'c', stranger: 'other_network' }),
});
const event = fc.oneof(
  { weight: 6, arbitrary: redeem },
  { weight: 3, arbitrary: fc.constant({ type: 'approve' }) },
  { weight: 1, arbitrary: fc.constant({ type: 'cancel' }) },
);

test('no order of events redeems a code twice, after a cancel, or for a phone that the screen did not approve', () => {
  let approvedRedemptions = 0;
  const property = fc.property(
    fc.boolean(),
    fc.boolean(),
    fc.array(fc.tuple(event, fc.nat(30_000)), { maxLength: 20, size: 'max' }),
    (confirm, pair, events) => {
      let [reverseLogin, now] = [{ state: 'waiting', confirm, pair, expiresAt: 120_000 }, 0];
      const changes = [];
      for (const [event, delayMs] of events) {
        const outcome = stepReverseLogin(reverseLogin, event, (now += delayMs));
        if (outcome.refused || outcome === reverseLogin) continue;
        reverseLogin = outcome;
        changes.push(`${event.type} ${event.phone?.tokenHash ?? 'screen'}`);
      }
      if (reverseLogin.state !== 'redeemed') return;
      const tap = `redeem ${reverseLogin.phone.tokenHash}`;
      expect(changes).toEqual(confirm || pair || reverseLogin.phone.stranger ? [tap, 'approve screen', tap] : [tap]);
      if (pair && !confirm) approvedRedemptions += 1;
    },
  );
  fc.assert(property, { seed: 120, numRuns: 5000 });
  expect(approvedRedemptions).toBeGreaterThan(100);
});
