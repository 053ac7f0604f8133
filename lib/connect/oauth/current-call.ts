import { AsyncLocalStorage } from 'node:async_hooks';
import type { Call } from '@/lib/platform/http/call';

export interface ProviderCall {
  readonly call: Call;
  /** What oidc-provider would hide behind "server_error". */
  failure?: unknown;
}

/** Carries our request through oidc-provider, to the hooks and the adapter that it calls. */
export const providerCalls = new AsyncLocalStorage<ProviderCall>();

export function currentCall(): Call {
  const current = providerCalls.getStore();
  if (!current) throw new Error('oidc-provider was called outside askProvider.');
  return current.call;
}
