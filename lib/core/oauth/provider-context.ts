import type { KoaContextWithOIDC } from 'oidc-provider';
import type { Denial } from '@/lib/core/access/entry';
import type { RefusedEntry } from '@/lib/core/access/refusals';
import type { Session } from '@/lib/core/session/sessions';
import type { Call } from '@/lib/platform/http/context';

export interface ProviderContext {
  readonly call: Call;
  /** Of the browser that asks for an authorization. */
  readonly session?: Session;
  /** The session behind the code or token that was given. */
  issuedFor?: Session;
  /** The thumbprint of the key that the request has proved by DPoP. */
  jkt?: string;
  /** Why that session may not enter the app. */
  denial?: Denial;
  /** The provider at which the user should renew lapsed groups first. */
  renewAt?: string;
  /** What oidc-provider would hide behind "server_error". */
  failure?: unknown;
  refusal?: RefusedEntry;
  /** The use of a one-time code or token that this request has tried to record. */
  use?: string;
}

/** By the request that oidc-provider was given, so that its hooks and the adapter can find ours. */
export const providerContexts = new WeakMap<object, ProviderContext>();

export function providerContextOf({ req }: Pick<KoaContextWithOIDC, 'req'>): ProviderContext {
  const current = providerContexts.get(req);
  if (!current) throw new Error('oidc-provider was called outside askProvider.');
  return current;
}
