// Forward auth, which the product calls the gate: a proxy asks about each request to a guarded site. That site is on another
// host, which never gets Scanpass's cookie, so a browser fetches a session cookie for that host, the gate cookie:
//
//   site      /.scanpass/start      sets a state cookie
//   Scanpass  /gate/enter           signs it in if need be, and makes a one-time ticket for that state
//   site      /.scanpass/callback   redeems the ticket, and sets the gate cookie
//
// A gate cookie only names a session. Whether that may enter is decided anew for each request.

import type { SessionRow } from '@/lib/platform/db/tables';

export interface GateCookie {
  readonly sessionId: string;
  /** The session's, when the cookie was made. */
  readonly generation: number;
}

export type Verdict = 'passed' | 'signed_out' | 'not_allowed';

/** Renewals leave a gate cookie valid. Revoking all sessions does not, since a thief may have fetched one. */
export function isCutOff(
  gateCookie: GateCookie,
  { lowest_generation }: Pick<SessionRow, 'lowest_generation'>,
): boolean {
  return gateCookie.generation < lowest_generation;
}

export interface LoginTicket {
  readonly version: number;
  readonly state: 'waiting' | 'spent';
  readonly pass: GateCookie;
  /** Of a short session. */
  readonly expiresAt: number | null;
  readonly origin: string;
  /** The path and query to land on. */
  readonly target: string;
  /** The hash of the state cookie of the browser that began the login. */
  readonly stateHash: string;
}

export const TICKET_LIFETIME_MS = 60_000;

export type TicketFault = 'expired' | 'other_browser';

/** Without the state cookie, a link would sign in whoever got hold of it, or put a victim into its sender's account. */
export function redeem(ticket: LoginTicket, origin: string, hashes: readonly string[]): LoginTicket | TicketFault {
  if (ticket.state === 'spent' || ticket.origin !== origin) return 'expired';
  if (!hashes.includes(ticket.stateHash)) return 'other_browser';
  return { ...ticket, version: ticket.version + 1, state: 'spent' };
}
