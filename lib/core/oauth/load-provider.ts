import type { Provider } from 'oidc-provider';
import type { Services } from '@/lib/platform/services/services';

const providers = new WeakMap<Services, Promise<Provider>>();

/** Loaded on first use, so that a service with no apps pays nothing for it. */
export function loadProvider(services: Services): Promise<Provider> {
  let provider = providers.get(services);
  if (!provider) {
    provider = import('./provider').then(({ createProvider }) => createProvider(services));
    providers.set(services, provider);
    provider.catch(() => providers.delete(services));
  }
  return provider;
}
