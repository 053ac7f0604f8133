import { hash } from 'node:crypto';
import type { CutOff } from '@/lib/core/session/cookie-rotation';
import type { EndReason, UserRow } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import type { AccessItem } from '@/lib/shared/api-types';

/** One thing that lets someone in later. */
export interface Item {
  id: string;
  /** The session that it came from. Where its own row does not say, the activity entry that added it does. */
  sessionId?: string | null;
  /** Of a passkey or a linked provider: what the sessions that used it hold as their `credential`. */
  key?: string | null;
  /** The id of the identity source that it is, or that it came from. */
  source?: string | null;
  /** What the user is shown, if they may choose to keep it. */
  shown?: Pick<AccessItem, 'kind' | 'name' | 'via' | 'approved_by' | 'device' | 'device_name' | 'address'> & {
    createdAt?: number;
  };
}

export interface Account extends Stores {
  user: UserRow;
  /** The session that revokes, if one of the account's own does. */
  current?: { id: string; cutOff?: CutOff };
  reason?: EndReason;
  /** The ids of the items that the user chose to keep. */
  keep?: readonly string[];
}

export interface Kind<Of extends Item = Item> {
  list(account: Account): Of[] | Promise<Of[]>;
  remove(account: Account, items: Of[]): Promise<unknown>;
}

/** Made from what the item is, so that keeping one never keeps another that has taken its place since it was listed. */
export function itemId(kind: string, ...identity: unknown[]): string {
  return hash('sha256', JSON.stringify([kind, ...identity])).slice(0, 16);
}
