// What has become of a login, for its phone. Once there is a session, only its row is believed.

import type { ApprovingUser } from '@/lib/core/accounts/approver';
import { findCode } from '@/lib/core/qr-codes/records';
import { holdUntilNewer } from '@/lib/core/qr-codes/status';
import { takenBackOf } from '@/lib/core/revocation/undo';
import { type Opened, sessionOfCode, undoExpiresIn } from '@/lib/core/session/undo-window';
import { secondsUntil } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import type { LoginOutcome } from '@/lib/shared/api-types';
import { LOGIN } from './logins';
import { hasScreenLeft, type Login } from './protocol';

const ENDINGS = {
  declined: 'declined',
  wrong_number: 'wrong_number',
  approver_gone: 'refused',
  revoked: 'undone',
} as const;

function outcomeOfSession(opened: Opened): LoginOutcome {
  const taken_back = takenBackOf(opened);
  if (taken_back) return { state: 'undone', taken_back };
  const undo_expires_in = undoExpiresIn(opened);
  if (!opened.isActive) return { state: 'signed_out', undo_expires_in };
  return { state: 'signed_in', undo_expires_in, redirect: undo_expires_in ? opened.code.callback : undefined };
}

/** `login` must have been read first: a claim makes the session before it changes the record. */
export async function outcomeOf(
  db: Database,
  key: string,
  login: Login | undefined,
  userId?: string,
): Promise<LoginOutcome> {
  const opened = (!login || 'approver' in login) && (await sessionOfCode(db, key));
  if (opened && opened.via === 'qr') return opened.user_id === userId ? outcomeOfSession(opened) : { state: 'taken' };
  if (!login || login.state === 'claimed') return { state: 'expired' };
  if (hasScreenLeft(login)) return { state: 'screen_left' };
  const expires_in = secondsUntil(login.expiresAt);
  if (login.state === 'waiting') return { state: 'waiting', expires_in };
  if (login.scanner.userId !== userId) return { state: 'taken' };
  if (login.state === 'cancelled') return { state: ENDINGS[login.reason] };
  return { state: login.state, expires_in, redirect: login.state === 'confirmed' ? login.callback : undefined };
}

export const UNTIL_CHANGE = {
  after: 'While the login is under way, hold the answer until its state is not this one, or the hold ends',
};

export async function showOutcome(call: Call<ApprovingUser>): Promise<HttpResponse> {
  const { db, ephemeral } = call.services;
  const { id } = call.caller.user;
  const ref = LOGIN.refOf(call);
  const login = await findCode<Login>(ephemeral, ref);
  const outcome = await outcomeOf(db, ref.key, login, id);
  if (!login || outcome.expires_in === undefined || outcome.state !== queryOf(call.request).get('after')) {
    return json(outcome);
  }
  await holdUntilNewer(call, ref, login.version, login.version, `${ref.id}:${id}`);
  return json(await outcomeOf(db, ref.key, await findCode<Login>(ephemeral, ref), id));
}
