// A code's record is short-lived, and a restart can lose it. Once the code has opened a session, that session's row says what
// became of it. For these minutes it also repeats the code's answers, and can be undone.

import { MINUTE_MS, secondsUntil } from '@/lib/platform/base/time';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import { isActive } from './sessions';

export const UNDO_WINDOW_MS = 10 * MINUTE_MS;

/** Stored, so later releases must go on reading it. */
export interface KeptOfCode {
  secretHash?: string;
  /** Of the token of the phone that redeemed it. */
  phoneHash?: string;
  returnTo?: string;
  callback?: string;
  clientId?: string;
  appRegistration?: string;
  isDeviceGrant?: boolean;
}

export interface Opened extends Omit<SessionRow, 'code'> {
  code: KeptOfCode;
  isActive: boolean;
}

/** Also when it is dated in the future, since an undo only takes access away. */
export function undoExpiresIn({ created_at, undone }: Pick<SessionRow, 'created_at' | 'undone'>): number | undefined {
  return undone === null && isInUndoWindow({ created_at }) ? secondsUntil(created_at + UNDO_WINDOW_MS) : undefined;
}

export const isInUndoWindow = ({ created_at }: Pick<SessionRow, 'created_at'>): boolean =>
  created_at > Date.now() - UNDO_WINDOW_MS;

/** Also one that has ended, since the sessions and passkeys that came from it may live on. */
export async function findOpened(db: Database, by: 'id' | 'code_id', value: string): Promise<Opened | undefined> {
  const row = await db
    .selectFrom('sessions')
    .selectAll()
    .select((columns) => columns.parens(isActive()).as('is_active'))
    .where(by, '=', value)
    .executeTakeFirst();
  return row && { ...row, code: JSON.parse(row.code ?? '{}') as KeptOfCode, isActive: Boolean(row.is_active) };
}

export const sessionOfCode = (db: Database, codeId: string): Promise<Opened | undefined> =>
  findOpened(db, 'code_id', codeId);

/** Whether a device that lost its answer may be given the session again. One that has renewed its cookie lost nothing. */
export const mayHandOutAgain = (opened: Opened): boolean =>
  opened.isActive && opened.generation === 1 && isInUndoWindow(opened);
