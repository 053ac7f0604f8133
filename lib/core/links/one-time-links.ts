// Invitations, recovery and email verification are each a link with a token in it. Only the token's hash is kept.

import { createHmac } from 'node:crypto';
import { sql } from 'kysely';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import { deleteExpired } from '@/lib/platform/db/delete-in-batches';
import type { Database, LinkRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { AccountView } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';

type EmailState = NonNullable<AccountView['pending_email_state']>;

interface Terms {
  /** `setup` marks the link that makes the first admin, and `terminal` one that no log has. */
  invitation: { groups: string[]; setup?: true; terminal?: true };
  /** `mailedTo` is absent from the operator's. */
  recovery: { mailedTo?: string };
  /** `needsOwner`: a session that may not manage the account asked for it, so one that may must confirm it. */
  email: { email: string; needsOwner: boolean; state?: EmailState };
}

type Kind = LinkRow['kind'];

export interface Link<Of extends Kind> extends Pick<LinkRow, 'id' | 'expires_at' | 'session_id'> {
  /** Empty for an invitation. */
  userId: string;
  terms: Terms[Of];
}

/** Who asked for a link, so that it can be revoked with them. */
export type LinkOrigin = Partial<Pick<LinkRow, 'session_id' | 'issued_by'>>;

interface NewLink<Of extends Kind> {
  origin?: LinkOrigin;
  userId?: string;
  terms: Terms[Of];
  lifetimeMs: number;
  uses?: number;
}

const TOKEN_BYTES = 24;

export const expiredLink = (): Problem =>
  new Problem('expired', 'This link has expired, was already used, or never existed.');

export async function createLink<Of extends Kind>(
  db: Database,
  kind: Of,
  { userId, terms, lifetimeMs, uses = 1, origin }: NewLink<Of>,
): Promise<{ id: string; token: string }> {
  const [id, token] = [randomToken(), randomToken(TOKEN_BYTES)];
  const rest = { uses_left: uses, expires_at: Date.now() + lifetimeMs, ...origin };
  await db
    .insertInto('links')
    .values({ id, kind, token_hash: hashToken(token), user_id: userId ?? null, terms: JSON.stringify(terms), ...rest })
    .execute();
  return { id, token };
}

function linkOf<Of extends Kind>(row: LinkRow | undefined): Link<Of> | undefined {
  return (
    row && {
      id: row.id,
      userId: row.user_id ?? '',
      terms: JSON.parse(row.terms) as Terms[Of],
      expires_at: row.expires_at,
      session_id: row.session_id,
    }
  );
}

/** A link that would work now. It only reads, so a page may call it. */
export async function findLink<Of extends Kind>(
  db: Database,
  kind: Of,
  by: { token: string } | { userId: string },
): Promise<Link<Of> | undefined> {
  const key = 'token' in by ? { token_hash: hashToken(by.token) } : { user_id: by.userId };
  const usable = db.selectFrom('links').selectAll().where('uses_left', '>', 0).where('expires_at', '>', Date.now());
  return linkOf(await usable.where((where) => where.and({ kind, ...key })).executeTakeFirst());
}

/** Takes one use, or throws `expired`. Call it in the transaction that does the link's work, so that a refusal spends nothing. */
export async function redeemLink<Of extends Kind>(transaction: Database, kind: Of, token: string): Promise<Link<Of>> {
  const row = await transaction
    .updateTable('links')
    .set({ uses_left: sql`uses_left - 1` })
    .where((where) => where.and({ kind, token_hash: hashToken(token) }))
    .where('uses_left', '>', 0)
    .where('expires_at', '>', Date.now())
    .returningAll()
    .executeTakeFirst();
  const link = linkOf<Of>(row);
  if (!link) throw expiredLink();
  return link;
}

/**
 * Gives an unspent link its token and a new life. A mail does so as it leaves, so the outbox never holds a token. The token
 * is the same each time, so that every copy of a mail works.
 */
export async function renewLink<Of extends Kind>(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  kind: Of,
  id: string,
  lifetimeMs: number,
): Promise<(Link<Of> & { token: string }) | undefined> {
  const digest = createHmac('sha256', settings.SECRET[0] ?? randomToken())
    .update(`link ${id}`)
    .digest();
  const token = digest.toString('base64url', 0, TOKEN_BYTES);
  const row = await db
    .updateTable('links')
    .set({ token_hash: hashToken(token), expires_at: Date.now() + lifetimeMs })
    .where((where) => where.and({ kind, id }))
    .where('uses_left', '>', 0)
    .returningAll()
    .executeTakeFirst();
  const link = linkOf<Of>(row);
  return link && { ...link, token };
}

/** Unless it has changed since the link was read. */
export async function setEmailState(db: Database, { id, terms }: Link<'email'>, state: EmailState): Promise<void> {
  await db
    .updateTable('links')
    .set({ terms: JSON.stringify({ ...terms, state }) })
    .where((where) => where.and({ id, terms: JSON.stringify(terms) }))
    .execute();
}

export async function revokeLinks(db: Database, user_id: string, kind: Kind): Promise<void> {
  await db
    .deleteFrom('links')
    .where((where) => where.and({ user_id, kind }))
    .execute();
}

export function deleteExpiredLinks(db: Database, signal?: AbortSignal): Promise<void> {
  return deleteExpired(db, { table: 'links', column: 'expires_at', before: Date.now() }, signal);
}
