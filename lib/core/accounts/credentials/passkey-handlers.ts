import { z } from 'zod';
import { entryProblem } from '@/lib/core/access/policy';
import { findUser } from '@/lib/core/accounts/users';
import { farFromOf, requiresProximity } from '@/lib/core/networks/networks';
import { credentialJson } from '@/lib/core/passkeys/challenges';
import { passkeysOf, savePasskey } from '@/lib/core/passkeys/passkeys';
import { registrationOptions, verifyRegistration } from '@/lib/core/passkeys/registration';
import { relyingPartyId, whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { passkeyItemId } from '@/lib/core/revocation/credential-kinds';
import { requireSession } from '@/lib/core/session/authentication/authenticate';
import { SESSION_SCHEME } from '@/lib/core/session/authentication/guards';
import { authorize, may } from '@/lib/core/session/authorize';
import { asSession } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import { visibleName } from '@/lib/platform/base/names';
import { secondsSince } from '@/lib/platform/base/time';
import type { PasskeyRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import type { SessionGuard } from '@/lib/platform/http/route';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Settings } from '@/lib/platform/settings/settings';
import type { PasskeyView } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { addCredential, removeCredential } from './add-and-remove';

export const newPasskeyBody = z.object({ passkey: credentialJson, name: visibleName.nullish() });
export const renameBody = z.object({ name: visibleName });

const unknownPasskey = (): Problem => new Problem('not_found', 'This account has no passkey with that id.');

export async function isNewlyPaired({ db, settings }: Stores, session: Session): Promise<boolean> {
  if (!may(session, 'add_first_passkey', settings)) return false;
  return !(await passkeysOf(db, session.user_id)).some(({ added_by }) => added_by === session.id);
}

/** Signing in with its passkey would count as near, so under any policy a phone that was paired from afar adds none. */
export function isPairedFromAfar(settings: Settings, session: Session): boolean {
  return (
    farFromOf(session).length > 0 &&
    [undefined, ...settings.config.apps].some((app) => requiresProximity(settings, app))
  );
}

export const MAY_ADD_PASSKEY: SessionGuard<Session> = {
  schemes: SESSION_SCHEME,
  async admit(call, action) {
    const session = await requireSession(call, 'use_account');
    if (!(await isNewlyPaired(call.services, session))) authorize(session, action, call.services.settings);
    else if (isPairedFromAfar(call.services.settings, session)) throw entryProblem('too_far', undefined);
    return session;
  },
};

function passkeyView(settings: Settings, { id, name, rp_id, created_at, last_used_at }: PasskeyRow): PasskeyView {
  return {
    id,
    name,
    usable: rp_id === relyingPartyId(settings) && !whyNoPasskeys(settings),
    created_seconds_ago: secondsSince(created_at),
    last_used_seconds_ago: last_used_at && secondsSince(last_used_at),
  };
}

export async function listPasskeys({ caller, services }: Call<Session>): Promise<HttpResponse> {
  const rows = await passkeysOf(services.db, caller.user_id);
  return json({ passkeys: rows.map((row) => passkeyView(services.settings, row)) });
}

export async function offerPasskey(call: Call<Session>): Promise<HttpResponse> {
  const { id, nick } = call.caller.user;
  const username = (await findUser(call.services.db, id))?.username ?? null;
  return json(await registrationOptions(call, 'add', { id, nick, username }));
}

export async function addPasskey(call: Call<Session, z.output<typeof newPasskeyBody>>): Promise<HttpResponse> {
  const { caller: session, body } = call;
  const { settings } = call.services;
  const made = await verifyRegistration(call, 'add', body.passkey, session.user_id);
  const row = { ...made, name: body.name ?? made.name, added_by: session.id };
  await addCredential(call, session, 'passkey', async (transaction) => {
    // Asked again, for two that are sent at once.
    if (!(await isNewlyPaired({ db: transaction, settings }, session))) authorize(session, 'manage', settings);
    await savePasskey(transaction, row);
    return passkeyItemId(row);
  });
  return json(passkeyView(settings, row), 201);
}

export async function renamePasskey({
  caller,
  body,
  params,
  services,
}: Call<Session, z.output<typeof renameBody>>): Promise<HttpResponse> {
  const row = await asSession(services, caller, ({ db }) =>
    db
      .updateTable('passkeys')
      .set(body)
      .where((where) => where.and({ id: params.id ?? '', user_id: caller.user_id }))
      .returningAll()
      .executeTakeFirst(),
  );
  if (!row) throw unknownPasskey();
  return json(passkeyView(services.settings, row));
}

export async function removePasskey(call: Call<Session>): Promise<HttpResponse> {
  const key = { id: call.params.id ?? '', user_id: call.caller.user_id };
  await removeCredential(call, call.caller, 'passkey', async (transaction) => {
    const { numDeletedRows } = await transaction
      .deleteFrom('passkeys')
      .where((where) => where.and(key))
      .executeTakeFirstOrThrow();
    if (numDeletedRows === 0n) throw unknownPasskey();
  });
  return noContent();
}
