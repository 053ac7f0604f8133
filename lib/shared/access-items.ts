// The ticks of "Secure my account".

import type { AccessItem } from './api-types';

/** `chosen` has the boxes that the user has changed. The rest follow where their item came from. */
export function keptItems(items: AccessItem[], chosen: Partial<Record<string, boolean>> = {}): AccessItem[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  const isKept = (id: string): boolean => {
    const { suggested = true, follows = [] } = byId.get(id) ?? {};
    return chosen[id] ?? (suggested && follows.every(isKept));
  };
  return items.filter(({ id }) => isKept(id));
}

/** Any other passkey may be on a device that is lost. */
export function leavesWayIn(kept: AccessItem[]): boolean {
  return kept.some(({ kind, in_use }) => kind === 'password' || kind === 'provider' || in_use);
}
