// Taking back a login, a reverse login or a pairing in its first minutes.

import { recordEvent } from '@/lib/core/events/record';
import { lockUser } from '@/lib/core/session/locks';
import { isActive, type Session } from '@/lib/core/session/sessions';
import { findOpened, type Opened, UNDO_WINDOW_MS, undoExpiresIn } from '@/lib/core/session/undo-window';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { withTransaction } from '@/lib/platform/services/transaction';
import type { TakenBack, UndoableLogin } from '@/lib/shared/api-types';
import { can, type SessionAction } from '@/lib/shared/permissions';
import { revoke, sessionsReached } from './revoke';

/** A provider's session has a `code_id` too, but nobody let it in. */
export const wasLetIn = ({ via }: Pick<SessionRow, 'via'>): boolean => ['qr', 'reverse', 'paired'].includes(via);

/** What a session needs to undo another. The one that let it in needs nothing. */
export function actionToUndo(
  by: Pick<Session, 'id'>,
  { parent_id, via }: Pick<SessionRow, 'parent_id' | 'via'>,
): SessionAction {
  if (parent_id === by.id) return 'use_account';
  // Undoing a pairing removes a passkey.
  return via === 'paired' ? 'change_credentials' : 'undo_any_approval';
}

export const takenBackOf = ({ undone }: Pick<Opened, 'undone'>): TakenBack | undefined =>
  undone === null ? undefined : (JSON.parse(undone) as TakenBack);

/** The ids of the sessions that have lately changed the account's name or picture. */
async function profileChangers(db: Database, userId: string): Promise<(string | null)[]> {
  const changes = await db
    .selectFrom('activity')
    .select('session_id')
    .where((where) => where.and({ user_id: userId, kind: 'profile_changed' }))
    .where('at', '>', Date.now() - UNDO_WINDOW_MS)
    .execute();
  return changes.map(({ session_id }) => session_id);
}

/** A repeat takes nothing more, and gives the same answer. */
export function undo(
  { services, address }: RequestContext,
  { id, user_id: userId }: Pick<Opened, 'id' | 'user_id'>,
): Promise<TakenBack> {
  return withTransaction(services, async (stores) => {
    const { db } = stores;
    await lockUser(db, userId);
    const opened = await findOpened(db, 'id', id);
    const before = opened && takenBackOf(opened);
    if (before) return before;
    const { session = 0, passkey = 0 } = await revoke(stores, userId, { action: 'undo', sessionId: id });
    const reached = await sessionsReached(db, userId, { action: 'undo', sessionId: id });
    const takenBack = {
      signed_out: opened?.isActive ?? false,
      other_devices: Math.max(0, session - Number(opened?.isActive ?? false)),
      passkeys: passkey,
      profile_changed: (await profileChangers(db, userId)).some((changer) => reached.has(changer ?? '')),
    };
    if (!opened) return takenBack;
    await db
      .updateTable('sessions')
      .set({ undone: JSON.stringify(takenBack) })
      .where('id', '=', id)
      .execute();
    const { via, device } = opened;
    const facts = { userId, via, device, address: opened.address, phoneAddress: address };
    await recordEvent(stores, via === 'qr' ? 'login_undone' : 'reverse_login_undone', facts);
    return takenBack;
  });
}

/** One that has ended is listed while something that came of it may live on: a session, a paired phone's passkey, or a changed name. */
export async function undoableBy(db: Database, by: Session): Promise<UndoableLogin[]> {
  const recent = await db
    .selectFrom('sessions')
    .select(['id', 'via', 'device', 'address', 'parent_id', 'created_at', 'undone'])
    .select((columns) => columns.parens(isActive()).as('is_active'))
    .where('user_id', '=', by.user_id)
    .where('created_at', '>', Date.now() - UNDO_WINDOW_MS)
    .orderBy('created_at', 'desc')
    .execute();
  const parents = new Set(recent.map(({ parent_id, is_active }) => is_active && parent_id));
  const changers = recent.some(({ is_active }) => !is_active) ? await profileChangers(db, by.user_id) : [];
  return recent.flatMap((row) => {
    const { id, via, device, address, is_active } = row;
    const undo_expires_in = undoExpiresIn(row);
    const leftSomething = is_active || via === 'paired' || parents.has(id) || changers.includes(id);
    const isOthers = wasLetIn(row) && id !== by.id;
    if (undo_expires_in === undefined || !leftSomething || !isOthers || !can(by.via, actionToUndo(by, row))) return [];
    return { id, via, device, address, signed_in: Boolean(is_active), undo_expires_in };
  });
}
