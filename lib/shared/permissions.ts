// What each kind of session may do. docs/security.md prints this table, and a test keeps the two the same.

/** How a session was signed in. */
export const VIAS = ['password', 'provider', 'passkey', 'paired', 'qr', 'reverse'] as const;
export type Via = (typeof VIAS)[number];

export interface Permission {
  /** The kinds of session that may. */
  by: readonly Via[];
  /** Not while the pairing that it came from can be undone, or a phone paired by a trick could take the undo away. */
  settled?: true;
  /** A cookie can be stolen, so whatever would let a thief keep access needs a recent password, passkey or provider login. */
  reauthenticated?: true;
  /** Only in the session's first minutes. */
  isNew?: true;
}

const FULL = ['password', 'provider', 'passkey'] as const;
const APPROVERS = [...FULL, 'paired'] as const;

export const PERMISSIONS = {
  use_account: { by: [...APPROVERS, 'qr', 'reverse'] },
  start_reverse_login: { by: [...APPROVERS, 'qr'] },
  approve: { by: APPROVERS },
  approve_with_check: { by: APPROVERS, reauthenticated: true },
  undo_any_approval: { by: APPROVERS, settled: true },
  /** The pairing device had to re-authenticate, which counts for one passkey. */
  add_first_passkey: { by: ['paired'], isNew: true },
  manage: { by: FULL, settled: true },
  change_credentials: { by: FULL, settled: true, reauthenticated: true },
  /** Re-authenticating an old session would also empower whoever has copied its cookie. */
  review_access: { by: FULL, isNew: true },
  administer: { by: FULL, settled: true, reauthenticated: true },
} as const satisfies Record<string, Permission>;

export type SessionAction = keyof typeof PERMISSIONS;

/** Whether that kind of session ever may. A page shows what is possible by this, and `decide` has the last word. */
export function can(via: Via, action: SessionAction): boolean {
  const { by }: Permission = PERMISSIONS[action];
  return by.includes(via);
}
