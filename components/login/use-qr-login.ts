import { useId, useRef } from 'react';
import useSWRSubscription, { type SWRSubscriptionOptions } from 'swr/subscription';
import {
  type LoginHandle,
  type LoginOptions,
  type LoginScreenState,
  openingState,
  startLogin,
} from '@/lib/browser/login';

export type QrLoginOptions = Omit<LoginOptions, 'onChange'>;

/** Runs a login while the component is mounted. Equal options keep the same code across renders. */
export function useQrLogin(options: QrLoginOptions): { state: LoginScreenState; restart: () => void } {
  const handle = useRef<LoginHandle>(null);
  const { data } = useSWRSubscription(
    ['scanpass-login', useId(), options],
    (_key, { next }: SWRSubscriptionOptions<LoginScreenState>) => {
      handle.current = startLogin({ ...options, onChange: (state) => next(null, state) });
      return handle.current.stop;
    },
  );
  return { state: data ?? openingState(options.firstCode), restart: () => handle.current?.restart() };
}
