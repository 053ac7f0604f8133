import { type ReactNode, useCallback, useSyncExternalStore } from 'react';
import { useTranslations } from 'use-intl';
import { formatCountdown, secondsLeft } from '@/lib/browser/countdown';

function subscribeToTicks(onTick: () => void): () => void {
  const timer = setInterval(onTick, 250);
  return () => clearInterval(timer);
}

export function useSecondsLeft(deadline: number): number {
  return useSyncExternalStore(
    subscribeToTicks,
    useCallback(() => secondsLeft(deadline), [deadline]),
  );
}

export function Countdown({ deadline }: { deadline: number }): ReactNode {
  const t = useTranslations('common');
  return (
    <p className="countdown" role="timer">
      {t('expiresIn', { time: formatCountdown(useSecondsLeft(deadline)) })}
    </p>
  );
}
