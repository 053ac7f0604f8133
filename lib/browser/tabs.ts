import type { Lifetime } from './lifetime';

/** Where BroadcastChannel is missing or forbidden, other tabs find out at their next regular check. */
function openChannel(): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel('scanpass-session');
  } catch {
    return undefined;
  }
}

/** Tells this browser's other tabs that someone signed in or out. */
export function announceSessionChange(): void {
  const channel = openChannel();
  channel?.postMessage('changed');
  channel?.close();
}

export function onSessionChange(lifetime: Lifetime, listener: () => void): void {
  const channel = openChannel();
  if (!channel) return;
  channel.onmessage = listener;
  lifetime.onEnd(() => channel.close());
}
