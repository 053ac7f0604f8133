import fc from 'fast-check';
import { expect, test } from 'vitest';
import { can, PERMISSIONS } from '@/lib/shared/permissions';
import { tableIn } from '@/lib/tooling/testing/doc-tables';
import { SEED } from '@/lib/tooling/testing/seeded';
import { decide } from './authorize';
import { MISDATED } from './sessions';

const ROWS = {
  use_account: 'See the account, change its name and picture, use apps',
  start_reverse_login: 'Start a reverse login',
  approve: 'Approve a login, and undo that',
  approve_with_check: 'Approve where `APPROVAL_CHECK` applies',
  undo_any_approval: "Undo another device's approval",
  add_first_passkey: 'Add one passkey after pairing',
  manage: 'Sign other devices out; change the password by giving it',
  change_credentials: 'Change sign-in methods or the email, pair a phone, secure or delete the account',
  review_access: 'Open "Secure my account"',
  administer: 'Use the console, with the role',
};
const COLUMNS = {
  Full: ['password', 'provider', 'passkey'],
  '`paired`': ['paired'],
  '`qr`': ['qr'],
  '`reverse`': ['reverse'],
};
const NEEDS = { reauthenticated: 're-authentication', settled: 'a settled pairing', isNew: 'a new session' };

test('the security page prints the table', () => {
  const [head, ...rows] = tableIn('security.md', 'A session may');
  const cellOf = (action, kinds) => [...new Set(kinds.map((via) => (can(via, action) ? 'Yes' : '–')))].join();
  expect(head.slice(1, -1)).toEqual(Object.keys(COLUMNS));
  expect(rows).toEqual(
    Object.entries(PERMISSIONS).map(([action, permission]) => [
      ROWS[action],
      ...Object.values(COLUMNS).map((kinds) => cellOf(action, kinds)),
      Object.keys(NEEDS)
        .flatMap((need) => (permission[need] ? NEEDS[need] : []))
        .join(', '),
    ]),
  );
});

test('the steps that a refusal names lead to the action, each at most once', () => {
  const time = fc.integer({ min: 2e9 - 2e6, max: 2e9 + 2e6 });
  const session = fc.record({
    via: fc.constantFrom(...Object.values(COLUMNS).flat()),
    created_at: time,
    auth_time: fc.constantFrom(null, MISDATED),
    checked_at: fc.option(time),
    settles_at: fc.option(time),
  });
  const property = fc.property(session, fc.constantFrom(...Object.keys(PERMISSIONS)), (facts, action) => {
    let now = 2e9;
    const taken = [];
    for (let step; (step = decide(facts, action, { CHECK_SECONDS: 300 }, now));) {
      expect(taken).not.toContain(step.next);
      taken.push(step.next);
      if (step.next === 'wait') now += step.seconds * 1000;
      if (step.next === 'reauthenticate') facts.checked_at = now;
      if (step.next === 'sign_in') facts = { via: PERMISSIONS[action].by[0], created_at: now, checked_at: now };
    }
  });
  fc.assert(property, { seed: Number(SEED), numRuns: 2000 });
});
