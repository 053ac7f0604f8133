// OpenID Connect Back-Channel Logout. The notices wait in the database, so they outlast a restart or an app that is down.

import { randomToken } from '@/lib/platform/base/tokens';
import type { AppLoginRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { signJwt } from './signing-key';

const BATCH_SIZE = 50;
const TOKEN_SECONDS = 120;
const TIMEOUT_MS = 4000;
// The wait doubles from 5 s, so the attempts span about a day.
const FIRST_RETRY_MS = 5000;
const MAX_ATTEMPTS = 15;

async function deliver(
  { db, settings }: Services,
  uri: string,
  { client_id, user_id, session_id }: AppLoginRow,
): Promise<void> {
  const iat = Math.floor(Date.now() / 1000);
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  const parties = { iss: settings.PUBLIC_URL, aud: client_id, sub: user_id, sid: session_id };
  const logout_token = await signJwt(
    db,
    { ...parties, events, jti: randomToken(), iat, exp: iat + TOKEN_SECONDS },
    'logout+jwt',
  );
  const body = new URLSearchParams({ logout_token });
  const response = await fetch(uri, {
    method: 'POST',
    body,
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The app answered ${response.status}.`);
}

async function notify(services: Services, login: AppLoginRow): Promise<void> {
  const { db, log, settings } = services;
  const { session_id, client_id, attempts } = login;
  // Booking the next attempt first is also what keeps other nodes from sending this one.
  const { numUpdatedRows } = await db
    .updateTable('app_logins')
    .set({ attempts: attempts + 1, notify_at: Date.now() + FIRST_RETRY_MS * 2 ** attempts })
    .where((where) => where.and({ session_id, client_id, attempts }))
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) return;

  const uri = findApp(settings, client_id)?.backchannel_logout_uri;
  try {
    if (uri) await deliver(services, uri, login);
  } catch (err) {
    log.warn({ err, app: client_id, attempt: attempts + 1 }, 'An app could not be told of a logout');
    if (attempts + 1 < MAX_ATTEMPTS) return;
  }
  await db
    .deleteFrom('app_logins')
    .where((where) => where.and({ session_id, client_id }))
    .execute();
}

export async function sendLogoutNotices(services: Services): Promise<void> {
  for (;;) {
    const due = await services.db
      .selectFrom('app_logins')
      .selectAll()
      .where('notify_at', '<=', Date.now())
      .limit(BATCH_SIZE)
      .execute();
    await Promise.all(due.map((login) => notify(services, login)));
    if (due.length < BATCH_SIZE) return;
  }
}
