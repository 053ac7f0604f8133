import type { LiveStore } from './store';

/** Throws `unavailable` unless the store answers. */
export async function probe(live: LiveStore): Promise<void> {
  await live.read('probe');
}
