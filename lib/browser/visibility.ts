import type { Lifetime } from './lifetime';

export function isHidden(): boolean {
  return typeof document !== 'undefined' && document.visibilityState === 'hidden';
}

/** A span that ends when the page is next hidden or shown. */
export function untilVisibilityChanges(lifetime: Lifetime): Lifetime {
  const span = lifetime.child();
  const wasHidden = isHidden();
  span.on('visibilitychange', () => isHidden() === wasHidden || span.end());
  return span;
}

export function whenVisible(lifetime: Lifetime): Promise<void> {
  if (!isHidden()) return Promise.resolve();
  return new Promise((resolve) => untilVisibilityChanges(lifetime).onEnd(resolve));
}
