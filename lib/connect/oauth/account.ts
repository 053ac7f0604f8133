import type { Account } from 'oidc-provider';
import { findUser } from '@/lib/core/accounts/users';
import { profileOf } from '@/lib/core/session/view';
import type { Services } from '@/lib/platform/services/services';

export const CLAIMS = {
  openid: ['sub', 'amr', 'auth_time', 'identities'],
  profile: ['name', 'nickname', 'picture', 'preferred_username'],
};

export async function findAccount({ db, settings }: Services, id: string): Promise<Account | undefined> {
  const user = await findUser(db, id);
  if (!user) return undefined;
  return {
    accountId: id,
    async claims() {
      const { nick, avatar_url } = profileOf(user, settings);
      const identities = await db
        .selectFrom('identities')
        .select(['issuer', 'subject'])
        .where('user_id', '=', id)
        .execute();
      return {
        sub: id,
        identities,
        name: nick,
        nickname: nick,
        picture: avatar_url,
        preferred_username: user.username ?? undefined,
      };
    },
  };
}
