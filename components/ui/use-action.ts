import { useRef, useState } from 'react';
import { ApiError, asApiError } from '@/lib/browser/request';
import type { ProblemCode } from '@/lib/shared/problem';
import { useHydrated } from './use-hydrated';

const CONTROLS = 'button, a[href]';
// Time for the page to be drawn anew.
const REDRAW_MS = 60;

/**
 * For work that may take the focused button off the page, as when it deletes its row. Gives a function to call afterwards,
 * which then moves the focus to the control that took its place.
 */
function rememberFocus(): () => void {
  const control = document.activeElement;
  const area = control?.closest('section, form, main');
  const controlsIn = (): HTMLElement[] => Array.from(area?.querySelectorAll<HTMLElement>(CONTROLS) ?? []);
  const place = controlsIn().indexOf(control as HTMLElement);
  return () =>
    void setTimeout(() => {
      if (place === -1 || control?.isConnected || document.activeElement !== document.body) return;
      controlsIn()
        .slice(0, place + 1)
        .pop()
        ?.focus();
    }, REDRAW_MS);
}

export interface Action {
  /** Starts the work, unless some is already running. */
  run: (work: () => Promise<unknown>) => void;
  ready: boolean;
  busy: boolean;
  succeeded: boolean;
  error?: ApiError;
}

/** What work rejects with when the user backs out of it. Nothing is shown. */
export const ABANDONED = new Error('The user backed out.');

/** Of a form that was posted before the page's script had started. */
export interface FormRefusal {
  problem: { code: ProblemCode; field?: string; detail: string };
  retryAfterSeconds: number;
}

export function useAction(refusal?: FormRefusal): Action {
  const [status, setStatus] = useState<'idle' | 'busy' | 'succeeded' | ApiError>(() =>
    refusal ? new ApiError(refusal.problem, refusal.retryAfterSeconds) : 'idle',
  );
  const running = useRef(false);
  const run = (work: () => Promise<unknown>): void => {
    if (running.current) return;
    running.current = true;
    const restoreFocus = rememberFocus();
    setStatus('busy');
    work()
      .then(() => setStatus('succeeded'))
      .catch((error: unknown) => setStatus(error === ABANDONED ? 'idle' : asApiError(error)))
      .finally(() => {
        running.current = false;
        restoreFocus();
      });
  };
  return {
    run,
    ready: useHydrated(),
    busy: status === 'busy',
    succeeded: status === 'succeeded',
    error: typeof status === 'string' ? undefined : status,
  };
}
