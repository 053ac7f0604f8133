// What an operator must know of a restore: where the backup and the database that it replaces differ in who gets in.

import { type RawBuilder, sql } from 'kysely';
import type { SignInMethod } from '@/lib/core/revocation/everyone';
import type { Stores } from '@/lib/platform/services/transaction';
import { CLOSES_SIGN_UP, deletedSince, GROUP_TAKEN_SINCE } from './carry-over';
import type { Compared, Reading } from './replaced';

/** Each line names an account or a setting. */
export type Differences = Record<'disabled' | 'deleted' | 'groups' | 'methods' | 'lost' | 'settings', string[]>;

const inColumn = (column: string): RawBuilder<unknown> =>
  sql`select id from users join replaced_users later using (id)
    where ${sql.id('users', column)} is not ${sql.id('later', column)}`;

/** The first column of each row that only one of the two has. */
function inRows(table: Compared, [first = '', ...rest]: string[]): RawBuilder<unknown> {
  const columns = sql.join([first, ...rest].map((column) => sql.id(column)));
  return sql`select distinct ${sql.id(first)} as id from (
      select ${columns} from ${sql.id(table)} union all select ${columns} from ${sql.id(`replaced_${table}`)}
    ) group by ${columns} having count(*) = 1`;
}

/** The accounts in which each has changed. A new kind of sign-in method does not compile until it is here. */
const CHANGED: Record<SignInMethod, [table: Compared, ids: RawBuilder<unknown>]> = {
  password: ['users', inColumn('password_hash')],
  passkey: ['passkeys', inRows('passkeys', ['user_id', 'id', 'public_key'])],
  provider: ['identities', inRows('identities', ['user_id', 'issuer', 'subject'])],
  email: ['users', inColumn('email')],
};

/** As the commands take it. */
const NAME = sql`coalesce(users.username, users.id)`;

/** Call it before `carryOver`. */
export async function findDifferences(stores: Stores, reading: Reading): Promise<Differences> {
  const { db } = stores;
  const lines = async (table: Compared | undefined, query: RawBuilder<unknown>): Promise<string[]> => {
    if (table && reading[table] !== 'whole') return [];
    const { rows } = await sql<{
      line: string;
    }>`with lines (line) as (${query}) select line from lines order by line`.execute(db);
    return rows.map(({ line }) => line);
  };
  const methods = Object.entries(CHANGED)
    .filter(([, [table]]) => table === 'users' || reading[table] === 'whole')
    .map(([method, [, ids]]) => sql`select id, ${method} as method from (${ids})`);
  return {
    disabled: await lines(
      undefined,
      sql`select ${NAME} from users join replaced_users later using (id)
        where users.disabled_at is null and later.disabled_at is not null`,
    ),
    deleted: await lines(undefined, sql`select ${NAME} from users where ${deletedSince(stores, reading)}`),
    groups: await lines(
      'memberships',
      sql`select ${NAME} || ': ' || string_agg(name, ', ' order by name)
        from memberships join users on users.id = user_id where ${GROUP_TAKEN_SINCE} group by users.id`,
    ),
    methods: await lines(
      undefined,
      sql`select ${NAME} || ': ' || string_agg(method, ', ' order by method)
        from (${sql.join(methods, sql` union all `)}) join users using (id)
        where id in (select id from replaced_users) group by users.id`,
    ),
    lost: await lines(
      undefined,
      sql`select ${NAME} from replaced_users users where disabled_at is null and id not in (select id from main.users)`,
    ),
    settings: await lines(
      'stored_settings',
      sql`select distinct kind || ' ' || json_quote(name) from (
          select kind, name, stamp from stored_settings union all select kind, name, stamp from replaced_stored_settings
        ) where kind not in ('app_generations', 'former_scenes')
          and (kind, name) not in (select kind, name from replaced_stored_settings where ${CLOSES_SIGN_UP})
        group by kind, name, stamp having count(*) = 1`,
    ),
  };
}
