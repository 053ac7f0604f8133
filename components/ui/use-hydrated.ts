import { useSyncExternalStore } from 'react';

const never = (): (() => void) => () => undefined;

/** False until the page's script runs. A button pressed before then would do nothing, or submit its form raw. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
}
