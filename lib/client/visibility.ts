import type { Lifetime } from './lifetime';

export function isHidden(): boolean {
  return typeof document !== 'undefined' && document.visibilityState === 'hidden';
}

export function whenVisible(lifetime: Lifetime): Promise<void> {
  if (!isHidden()) return Promise.resolve();
  const span = lifetime.child();
  span.on('visibilitychange', () => isHidden() || span.end());
  return new Promise((resolve) => span.onEnd(resolve));
}
