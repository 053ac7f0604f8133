import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { Lifetime } from '@/lib/browser/lifetime';
import { redeem } from '@/lib/browser/redeem';
import { asApiError } from '@/lib/browser/request';
import { continueTo } from '@/lib/browser/session';
import type { PhoneView } from '@/lib/shared/api-types';
import { type ReverseFinalStateKind, reverseFinalStateOf } from './final-state';

type Progress = { redirect: string } | { phone: PhoneView } | { finalState: ReverseFinalStateKind };

/** Spends the code when `start` is called, and waits for the screen's approval if that is needed. `asking` goes on with a wait. */
export function useRedeem(
  authCode: string,
  callback?: string,
  asking?: PhoneView,
): { progress?: Progress; start: () => Promise<void> } {
  const [progress, setProgress] = useState<Progress | undefined>(asking && { phone: asking });
  const waiting = useRef<Lifetime>(null);

  const start = async (isWaiting = false): Promise<void> => {
    const lifetime = (waiting.current = new Lifetime());
    const onWaiting = (phone: PhoneView): void => setProgress({ phone });
    try {
      const redirect = await redeem(
        { url: `/api/reverse/${authCode}`, body: { callback }, onWaiting, isWaiting },
        lifetime,
      );
      setProgress({ redirect });
      continueTo(redirect);
    } catch (error) {
      if (lifetime.ended) return;
      const finalState = reverseFinalStateOf(asApiError(error));
      setProgress(finalState && { finalState });
      if (!finalState) throw error;
    }
  };
  // After a refusal the button is back, and says why when it is pressed.
  const resume = useEffectEvent(() => asking && start(true).catch(() => undefined));
  useEffect(() => {
    void resume();
    return () => waiting.current?.end();
  }, []);
  return { progress, start: () => start() };
}
