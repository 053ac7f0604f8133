import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { lapseCutoff, sourceIdsGiving } from '@/lib/core/identity-sources/identity-sources';
import type { Database, Tables } from '@/lib/platform/db/tables';
import type { Config } from '@/lib/platform/settings/config-schema';
import { Problem } from '@/lib/shared/problem';
import { ADMIN_GROUP } from '@/lib/shared/roles';
import { findGroups } from './groups';

async function isAdmin(db: Database, config: Config, userId: string): Promise<boolean> {
  return (await findGroups(db, config, userId)).includes(ADMIN_GROUP);
}

/** The memberships that make an admin now. */
const givesAdmin =
  (config: Config) =>
  (where: ExpressionBuilder<Tables, 'memberships'>): Expression<SqlBool> =>
    where.or([
      where('name', '=', ADMIN_GROUP),
      ...sourceIdsGiving(config, ADMIN_GROUP).map((id) =>
        where('name', '=', id).and('vouched_at', '>', lapseCutoff(config, id)),
      ),
    ]);

export async function hasAnAdmin(db: Database, config: Config): Promise<boolean> {
  const admins = db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'memberships.user_id')
    .select('users.id')
    .where(givesAdmin(config))
    .where('disabled_at', 'is', null);
  return (await admins.limit(1).executeTakeFirst()) !== undefined;
}

/** An admin's invitations and recovery links end with the role, also when a provider's groups take it away. */
export async function withdrawLinksOfFormerAdmins(db: Database, config: Config): Promise<void> {
  const admins = db.selectFrom('memberships').select('user_id').where(givesAdmin(config));
  await db.deleteFrom('links').where('issued_by', 'is not', null).where('issued_by', 'not in', admins).execute();
}

/** Runs a change to an account, unless it would leave no admin. Call it first in its transaction. */
export async function unlessLastAdmin(
  transaction: Database,
  config: Config,
  userId: string,
  work: () => Promise<unknown>,
): Promise<void> {
  if (!(await isAdmin(transaction, config, userId))) return void (await work());
  // Two admins who remove each other take turns.
  await transaction
    .updateTable('memberships')
    .set((columns) => ({ name: columns.ref('name') }))
    .where(givesAdmin(config))
    .execute();
  await work();
  if (await hasAnAdmin(transaction, config)) return;
  throw new Problem('last_admin', 'That would leave no admin. Make someone else one first.');
}
