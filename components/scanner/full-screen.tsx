import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';

/** Reports Android's Back gesture. Only newer browsers have it. */
declare const CloseWatcher: (new () => { onclose: () => void; destroy: () => void }) | undefined;

interface FullScreenProps {
  label: string;
  onClose: () => void;
  children: ReactNode;
}

/** A modal view without `<dialog>`, which old browsers lack: the page behind is invisible, so nothing there takes focus. */
export function FullScreen({ label, onClose, children }: FullScreenProps): ReactNode {
  const view = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    document.body.classList.add('scanning');
    view.current?.focus();
    return () => document.body.classList.remove('scanning');
  }, []);

  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape') onClose();
    };
    const back = typeof CloseWatcher === 'undefined' ? undefined : new CloseWatcher();
    if (back) back.onclose = onClose;
    addEventListener('keydown', onKey);
    // Whoever comes back to this page by the browser's history finds the view closed.
    addEventListener('pagehide', onClose);
    return () => {
      back?.destroy();
      removeEventListener('keydown', onKey);
      removeEventListener('pagehide', onClose);
    };
  }, [onClose]);

  return createPortal(
    <div ref={view} className="scanner" role="dialog" aria-modal="true" aria-label={label} tabIndex={-1}>
      {children}
    </div>,
    document.body,
  );
}
