'use client';

import { createContext, type ReactNode, useContext } from 'react';
import { useHydrated } from '@/components/ui/use-hydrated';

const OriginContext = createContext<string | undefined>(undefined);

/** `origin` is the one at which passkeys work. Without it, the server has seen that they cannot. */
export function PasskeyOffer({ origin, children }: { origin?: string; children: ReactNode }): ReactNode {
  return <OriginContext value={origin}>{children}</OriginContext>;
}

/** Nearly every browser that the server would offer them to has them, so the first HTML assumes so. */
export function useOffersPasskeys(): boolean {
  const origin = useContext(OriginContext);
  const hydrated = useHydrated();
  return origin !== undefined && (!hydrated || (location.origin === origin && 'PublicKeyCredential' in window));
}
