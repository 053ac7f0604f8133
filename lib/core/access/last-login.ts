// The console shows whether an app works, by when it last completed a login.

import { hashToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { App } from '@/lib/platform/settings/config-schema';

// A busy app costs one small write in this time.
const PRECISION_MS = 2000;

const writtenAt = new WeakMap<App, number>();

const keyOf = ({ client_id, registration }: App): string => hashToken(`${client_id} ${registration}`);

/** It never fails the login. */
export async function noteLogin({ db, log }: Services, app: App | undefined): Promise<void> {
  const at = Date.now();
  if (!app || Math.abs(at - (writtenAt.get(app) ?? 0)) < PRECISION_MS) return;
  writtenAt.set(app, at);
  await db
    .insertInto('last_logins')
    .values({ app: keyOf(app), at })
    .onConflict((conflict) => conflict.column('app').doUpdateSet({ at }))
    .execute()
    .catch((err: unknown) => log.warn({ err }, "An app's last login could not be written"));
}

export async function lastLoginOf(db: Database, app: App): Promise<number | undefined> {
  return (await db.selectFrom('last_logins').select('at').where('app', '=', keyOf(app)).executeTakeFirst())?.at;
}
