import { recordEvent } from '@/lib/core/events/record';
import { isWanted } from '@/lib/core/webhooks/emit';
import type { Stores } from '@/lib/platform/services/transaction';
import { findGroups } from './groups';

/** For work that may or may not change an account's groups: tells webhooks if it did. Call it in a transaction. */
export async function withGroupsWebhook(stores: Stores, userId: string, work: () => Promise<unknown>): Promise<void> {
  if (!isWanted(stores.settings, 'user.updated')) return void (await work());
  const groups = async (): Promise<string> => (await findGroups(stores.db, stores.settings.config, userId)).join();
  const before = await groups();
  await work();
  if ((await groups()) !== before) await recordEvent(stores, 'user_updated', { userId, fields: ['groups'] });
}
