import type { FarFrom } from '@/lib/core/networks/networks';
import { whereaboutsOf } from '@/lib/core/networks/networks';
import { setSessionCookie } from '@/lib/core/session/cookie';
import { closeSession } from '@/lib/core/session/end';
import { type Circumstances, recordSignIn } from '@/lib/core/session/familiar-networks';
import { lockIfActive, noRevokeAllSince } from '@/lib/core/session/locks';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import { type KeptOfCode, UNDO_WINDOW_MS } from '@/lib/core/session/undo-window';
import { rememberLocale } from '@/lib/core/session/user-locale';
import { randomToken } from '@/lib/platform/base/tokens';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { deviceOf, deviceOrApp } from '@/lib/platform/http/device';
import { withTransaction } from '@/lib/platform/services/transaction';
import type { Via } from '@/lib/shared/api-types';
import { can } from '@/lib/shared/permissions';
import { findSession } from './authenticate';

/** Who approved a session, or started its reverse login. */
export interface Approver {
  /** Absent when an app approved with a token. */
  readonly sessionId?: string;
  readonly device: string;
  /** How often all of the account's sessions had been revoked at that time. */
  readonly revocations: number;
}

interface Opening extends Circumstances {
  userId: string;
  via: Via;
  codeId?: string;
  code?: KeptOfCode;
  parent?: Approver;
  clientId?: string;
  /** Of the app that asked for the code. */
  appName?: string;
  deviceName?: string;
  /** An app will hold the session by its tokens, and no browser by a cookie. */
  cookieless?: boolean;
  /** When the user authenticated, if that was not just now. */
  authTime?: number;
  credential?: SessionRow['credential'];
  /** Makes it a short session. */
  expiresAt?: number | null;
  askedFrom?: string | null;
  farFrom?: FarFrom;
  /** For a passkey: the session that added it. */
  parentId?: string | null;
  /** That session's, so that signing in with its passkey does not cut the pairing's undo short. */
  settlesAt?: number | null;
  /** Stands or falls with a new session. */
  alongside?: (transaction: Database, sessionId: string) => Promise<void>;
}

export interface CreatedSession extends Session {
  /** False when the code had opened it before. */
  isNew: boolean;
}

/** Checks that the session may still be created, and locks what it read until the session exists. */
export type Precondition = (transaction: Database) => Promise<boolean>;

const insertUnlessSpent = prepared((db, row: SessionRow) =>
  db
    .insertInto('sessions')
    .values(row)
    .onConflict((conflict) => conflict.column('code_id').doNothing()),
);

/** Signing in counts as re-authentication. So does being paired, since the pairing device had to re-authenticate. */
function checkedAt({ via, authTime }: Opening, now: number): number | null {
  if (!can(via, 'approve')) return null;
  return via === 'paired' ? now : (authTime ?? now);
}

/** Undefined when the precondition fails. A code that already has a session gets that one again, if it is still live. */
export async function createSession(
  context: RequestContext,
  opening: Opening,
  precondition: Precondition,
): Promise<CreatedSession | undefined> {
  const { db } = context.services;
  const now = Date.now();
  const row: SessionRow = {
    id: randomToken(),
    user_id: opening.userId,
    via: opening.via,
    code_id: opening.codeId ?? null,
    code: opening.code ? JSON.stringify(opening.code) : null,
    undone: null,
    parent_id: opening.parent?.sessionId ?? opening.parentId ?? null,
    parent_device: opening.parent?.device ?? null,
    client_id: opening.clientId ?? null,
    device: deviceOrApp(deviceOf(context.headers), opening.appName),
    name: opening.deviceName || null,
    address: context.address,
    generation: 1,
    graces: '{}',
    lowest_generation: 0,
    void_generation: 0,
    has_cookie: opening.cookieless ? 0 : 1,
    created_at: now,
    auth_time: opening.authTime ?? null,
    checked_at: checkedAt(opening, now),
    credential: opening.credential ?? null,
    settles_at: opening.via === 'paired' ? now + UNDO_WINDOW_MS : (opening.settlesAt ?? null),
    renewed_at: now,
    last_used_at: now,
    held_until: 0,
    expires_at: opening.expiresAt ?? null,
    asked_from: opening.askedFrom ?? null,
    far_from: JSON.stringify(opening.farFrom ?? []),
    ended_at: null,
    end_reason: null,
  };
  const addressInDoubt = opening.addressInDoubt || whereaboutsOf(context).addressInDoubt;
  await db.transaction().execute(async (transaction) => {
    if (!(await precondition(transaction))) return;
    if (!(await insertUnlessSpent(transaction, row)).numAffectedRows) return;
    await recordSignIn(transaction, context.services, row, { addressInDoubt, isChosen: opening.isChosen });
    await opening.alongside?.(transaction, row.id);
    // Not a screen's language: the screen may be someone else's.
    if (can(row.via, 'manage')) await rememberLocale(transaction, row.user_id, context.headers);
  });
  const session = await findActiveSession(db, row.code_id === null ? 'id' : 'code_id', row.code_id ?? row.id);
  return session && { ...session, isNew: session.id === row.id };
}

export function createSessionFromCode(
  context: RequestContext,
  opening: Opening & { codeId: string; parent: Approver },
): Promise<CreatedSession | undefined> {
  const { sessionId, revocations } = opening.parent;
  return createSession(
    context,
    opening,
    async (transaction) =>
      (await noRevokeAllSince(transaction, opening.userId, revocations)) &&
      (sessionId === undefined || lockIfActive(transaction, sessionId)),
  );
}

/** Gives this browser the session, and ends the one whose cookie it replaces. */
export async function signInBrowser(context: RequestContext, session: Session): Promise<void> {
  const previous = await findSession(context);
  if (previous && previous.id !== session.id) {
    await withTransaction(context.services, async (stores) => {
      await closeSession(stores, previous.id, 'replaced');
      const signIn = { id: session.id, user_id: previous.user_id };
      await stores.db
        .updateTable('activity')
        .set({ replaced_id: previous.id })
        .where((where) => where.and(signIn))
        .execute();
    });
  }
  await setSessionCookie(context, session);
}
