import { expect, test } from 'vitest';
import { tableIn } from '@/lib/tooling/testing/doc-tables';
import { KINDS, STORED_IN } from './kinds';
import { REVOKES } from './table';

const ACTIONS = {
  undo: 'Undo',
  sign_out_device: 'Sign out a device',
  sign_out_others: 'Sign out all others',
  change_password: 'New password',
  secure: 'Secure the account',
  recover: 'Recovery',
  sign_out_all: 'Disable, or sign out everywhere',
};
const ROWS = {
  session: 'Sessions',
  cookie: 'Copied cookies, gate cookies',
  app_token: "Apps' tokens",
  pending_code: 'Unclaimed approvals, reverse QR codes',
  password: 'Password',
  passkey: 'Passkeys',
  provider: 'Linked providers',
  email: 'Email',
  verification_link: 'Email verification links',
  recovery_link: 'Mailed recovery links',
  operators_link: "The operator's recovery link",
  issued_link: 'Links issued as an admin',
  familiar_network: 'Familiar networks',
};
const CELLS = {
  none: '–',
  derived: 'Its',
  others: 'Others',
  unkept: 'Unticked',
  if_owner: 'All, if re-authenticated',
  all: 'All',
};

test('the security page prints the table', () => {
  const [head, ...rows] = tableIn('security.md', 'What is revoked');
  expect(head.slice(1)).toEqual(Object.keys(REVOKES).map((action) => ACTIONS[action]));
  expect(rows).toEqual(
    Object.keys(KINDS).map((kind) => [ROWS[kind], ...Object.values(REVOKES).map((rules) => CELLS[rules[kind]])]),
  );
});

test('every kind is stored somewhere', () => {
  expect(new Set(Object.values(STORED_IN).flat())).toEqual(new Set(Object.keys(KINDS)));
});
