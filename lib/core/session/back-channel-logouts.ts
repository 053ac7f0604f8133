// `app_logins` holds the apps that must be told when a session ends. Then its row becomes a notice in the outbox.

import { type Expression, type ExpressionBuilder, sql, type SqlBool } from 'kysely';
import type { AppLoginRow, Database, Tables } from '@/lib/platform/db/tables';
import { messageType } from '@/lib/platform/outbox/message-types';
import { isActive } from './sessions';

export type BackChannelLogout = AppLoginRow;

const queueOf = ({ client_id }: Pick<BackChannelLogout, 'client_id'>): string => `logout:${client_id}`;

export const BACK_CHANNEL_LOGOUT = messageType<BackChannelLogout>('logout', queueOf);

type Which = (where: ExpressionBuilder<Tables, 'app_logins'>) => Expression<SqlBool>;

export async function queueLogoutsWhere(db: Database, which: Which): Promise<void> {
  if (!db.isTransaction) return db.transaction().execute((transaction) => queueLogoutsWhere(transaction, which));
  const logins = db.deleteFrom('app_logins').where(which).returningAll();
  await BACK_CHANNEL_LOGOUT.postAll(db, await logins.execute());
}

/** For each of the account's sessions that has ended. */
export function queueBackChannelLogouts(db: Database, userId: string): Promise<void> {
  const itsActiveSession = db
    .selectFrom('sessions')
    .select('id')
    .where('id', '=', sql.ref<string>('app_logins.session_id'))
    .where(isActive());
  return queueLogoutsWhere(db, (where) =>
    where.and([where('user_id', '=', userId), where.not(where.exists(itsActiveSession))]),
  );
}

/** For an app that is deleted: a later one of the same id must not hear of its users. */
export async function forgetApp(transaction: Database, client_id: string): Promise<void> {
  await transaction.deleteFrom('app_logins').where('client_id', '=', client_id).execute();
  await transaction.deleteFrom('outbox').where('receiver', '=', queueOf({ client_id })).execute();
}
