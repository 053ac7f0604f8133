// What signs in, or recovers the account, with no session.

import { withGroupsWebhook } from '@/lib/core/groups/groups';
import { sourceIdOf } from '@/lib/core/identity-sources/identity-sources';
import { ownsIssuerName, providerName, WECHAT_UNION } from '@/lib/core/identity-sources/issuer-names';
import { replaceEmail } from '@/lib/core/mail/addresses/emails';
import { revokeOnLostAccess } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import type { Database, IdentityRow, PasskeyRow } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Config } from '@/lib/platform/settings/config-schema';
import { type Item, itemId, type Kind } from './item';

export const PASSWORD: Kind = {
  list: ({ user: { password_hash } }) =>
    password_hash ? [{ id: itemId('password', password_hash), shown: { kind: 'password' } }] : [],
  remove: ({ db, user }) => db.updateTable('users').set({ password_hash: null }).where('id', '=', user.id).execute(),
};

export const passkeyItemId = ({ id, public_key }: PasskeyRow): string => itemId('passkey', id, public_key);

export const PASSKEYS: Kind<Item & { key: string }> = {
  async list({ db, user }) {
    const rows = await db.selectFrom('passkeys').selectAll().where('user_id', '=', user.id).execute();
    return rows.map((row) => ({
      id: passkeyItemId(row),
      key: row.id,
      sessionId: row.added_by,
      // One that was made with the account is no news.
      shown: {
        kind: 'passkey',
        name: row.name,
        createdAt: row.created_at > user.created_at ? row.created_at : undefined,
      },
    }));
  },
  remove: ({ db }, items) =>
    db
      .deleteFrom('passkeys')
      .where(
        'id',
        'in',
        items.map(({ key }) => key),
      )
      .execute(),
};

const emailItemId = (email: string): string => itemId('email', email);

export const EMAIL: Kind = {
  list: ({ user: { email, email_source } }) =>
    email ? [{ id: emailItemId(email), source: email_source, shown: { kind: 'email', name: email } }] : [],
  remove: (account) => replaceEmail(account, account.user.id, null, ''),
};

export function identitiesOf(db: Database, userId: string): Promise<IdentityRow[]> {
  return db.selectFrom('identities').selectAll().where('user_id', '=', userId).execute();
}

/** WeChat knows a person by several names, and any of them would find the account again. */
function providerItemId({ issuer, subject, link_id }: IdentityRow): string {
  return itemId('provider', link_id ?? (issuer.split(':')[0] === WECHAT_UNION ? WECHAT_UNION : [issuer, subject]));
}

function sourceIdsOf({ providers }: Config, identities: IdentityRow[]): string[] {
  return providers
    .filter((provider) => identities.some(({ issuer }) => ownsIssuerName(provider, issuer)))
    .map(sourceIdOf);
}

/**
 * The account also leaves the groups of each provider that no longer knows it. An email from that provider would recover the
 * account, so it goes too, unless it is among the items to `keep`. Call it in a transaction.
 */
export async function unlinkIdentities(
  stores: Stores,
  user_id: string,
  going: IdentityRow[],
  keep?: readonly string[],
): Promise<void> {
  const { db, settings } = stores;
  for (const { issuer, subject } of going) {
    await db
      .deleteFrom('identities')
      .where((where) => where.and({ issuer, subject }))
      .execute();
  }
  const sourceIds = sourceIdsOf(settings.config, going);
  const staying = sourceIdsOf(settings.config, await identitiesOf(db, user_id));
  const { email, email_source } = await db
    .selectFrom('users')
    .select(['email', 'email_source'])
    .where('id', '=', user_id)
    .executeTakeFirstOrThrow();
  if (email && sourceIds.includes(email_source ?? '') && !keep?.includes(emailItemId(email))) {
    await replaceEmail(stores, user_id, null, '');
  }
  await withGroupsWebhook(stores, user_id, async () => {
    for (const name of sourceIds.filter((id) => !staying.includes(id))) {
      await db
        .deleteFrom('memberships')
        .where((where) => where.and({ user_id, name }))
        .execute();
    }
  });
  await revokeOnLostAccess(stores, user_id);
}

/** One for each linked person. A trusted issuer's user is left out: no session can link one, and they have no other account. */
export const PROVIDERS: Kind<Item & { identities: IdentityRow[] }> = {
  async list({ db, settings: { config }, user }) {
    const items = new Map<string, Item & { identities: IdentityRow[] }>();
    for (const identity of await identitiesOf(db, user.id)) {
      const provider = config.providers.find((known) => ownsIssuerName(known, identity.issuer));
      if (!provider && config.issuers.some(({ issuer }) => issuer === identity.issuer)) continue;
      const id = providerItemId(identity);
      const shown = { kind: 'provider', name: provider ? providerName(provider) : identity.issuer } as const;
      items.set(id, {
        id,
        shown,
        key: identity.link_id,
        source: provider && sourceIdOf(provider),
        identities: [...(items.get(id)?.identities ?? []), identity],
      });
    }
    return [...items.values()];
  },
  remove: (account, items) =>
    unlinkIdentities(
      account,
      account.user.id,
      items.flatMap(({ identities }) => identities),
      account.keep,
    ),
};
