import { findGroups } from '@/lib/core/groups/groups';
import { findLink } from '@/lib/core/links/one-time-links';
import type { Services } from '@/lib/platform/services/services';
import type { AccountView } from '@/lib/shared/api-types';
import { findUser } from './users';

export async function accountView({ db, settings }: Services, userId: string): Promise<AccountView> {
  const user = await findUser(db, userId);
  return {
    username: user?.username ?? null,
    has_password: Boolean(user?.password_hash),
    email: user?.email ?? null,
    pending_email: (await findLink(db, 'email', { userId }))?.terms.email ?? null,
    groups: await findGroups(db, settings.config, userId),
    network_mails: user?.network_mails !== 0,
  };
}
