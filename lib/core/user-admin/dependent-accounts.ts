import { ownsIssuerName } from '@/lib/core/identity-sources/issuer-names';
import { relyingPartyId, whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { distinctValues } from '@/lib/platform/db/distinct';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Provider } from '@/lib/platform/settings/config-schema';

/** How many accounts sign in through this provider, and have no password, usable passkey, other provider or issuer. */
export async function countDependentAccounts({ db, settings }: Stores, provider: Provider): Promise<number> {
  const { providers, issuers } = settings.config;
  const names = await distinctValues(db, 'identities', 'issuer');
  const elsewhere = names.filter(
    (name) =>
      issuers.some(({ issuer }) => issuer === name) ||
      providers.some((other) => other.id !== provider.id && ownsIssuerName(other, name)),
  );
  const own = names.filter((name) => ownsIssuerName(provider, name));
  if (own.length === 0) return 0;

  let users = db
    .selectFrom('users')
    .select(db.fn.countAll().as('count'))
    .where('password_hash', 'is', null)
    .where('id', 'in', db.selectFrom('identities').select('user_id').where('issuer', 'in', own));
  if (elsewhere.length > 0) {
    users = users.where((where) =>
      where.not(
        where.exists(
          where
            .selectFrom('identities')
            .select('user_id')
            .whereRef('user_id', '=', 'users.id')
            .where('issuer', 'in', elsewhere),
        ),
      ),
    );
  }
  if (!whyNoPasskeys(settings)) {
    users = users.where((where) =>
      where.not(
        where.exists(
          where
            .selectFrom('passkeys')
            .select('user_id')
            .whereRef('user_id', '=', 'users.id')
            .where('rp_id', '=', relyingPartyId(settings)),
        ),
      ),
    );
  }
  return Number((await users.executeTakeFirstOrThrow()).count);
}
