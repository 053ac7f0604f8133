import type { Via } from '@/lib/shared/wire';

/** `approve` a login; `manage` credentials and other sessions; `hand_over` the login by a reverse code. */
export type Ability = 'approve' | 'manage' | 'hand_over';

// A session that was never proved on its own device cannot breed more, nor lock the owner out.
const ABILITIES: Record<Via, readonly Ability[]> = {
  password: ['approve', 'manage', 'hand_over'],
  provider: ['approve', 'manage', 'hand_over'],
  qr: ['hand_over'],
  reverse: [],
};

export function can(via: Via, ability: Ability): boolean {
  return ABILITIES[via].includes(ability);
}
