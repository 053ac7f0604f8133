import { hashToken } from '@/lib/platform/base/tokens';
import type { Services } from '@/lib/platform/services/services';
import type { Stores } from '@/lib/platform/services/transaction';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { revisionOf } from './revision';

// A busy app costs one small write in this time.
const PRECISION_MS = 2000;

const writtenAt = new WeakMap<App, number>();

/** Of its last login, and of the last one with its present settings. */
function keysOf(settings: Settings, app: App): string[] {
  const key = hashToken(`${app.client_id} ${app.registration}`);
  return [key, `${key} ${revisionOf(settings, app)}`];
}

/** It never fails the login. */
export async function noteLogin({ db, settings, log }: Services, app: App | undefined): Promise<void> {
  const at = Date.now();
  if (!app || Math.abs(at - (writtenAt.get(app) ?? 0)) < PRECISION_MS) return;
  writtenAt.set(app, at);
  await db
    .insertInto('last_logins')
    .values(keysOf(settings, app).map((key) => ({ app: key, at })))
    .onConflict((conflict) => conflict.column('app').doUpdateSet({ at }))
    .execute()
    .catch((err: unknown) => log.warn({ err }, "An app's last login could not be written"));
}

/** `isCurrent` if it was made with the app's present settings. */
export async function lastLoginOf(
  { db, settings }: Stores,
  app: App,
): Promise<{ at: number; isCurrent: boolean } | undefined> {
  const keys = keysOf(settings, app);
  const rows = await db.selectFrom('last_logins').selectAll().where('app', 'in', keys).execute();
  const [at, atRevision] = keys.map((key) => rows.find((row) => row.app === key)?.at);
  return at === undefined ? undefined : { at, isCurrent: at === atRevision };
}
