import { seal, unseal } from '@/lib/base/seals';
import type { Visit } from '@/lib/http/call';
import { readCookie, setCookie } from '@/lib/http/cookies';

const SESSION_COOKIE = 'scanpass_session';
// The longest that browsers keep a cookie. The session's row, not the cookie, decides when it ends.
const MAX_AGE_SECONDS = 400 * 24 * 3600;

export interface Ticket {
  id: string;
  generation: number;
}

export async function readTicket(visit: Visit): Promise<(Ticket & { sealedByOldSecret: boolean }) | undefined> {
  const cookie = readCookie(visit.headers, SESSION_COOKIE);
  const opened = cookie === undefined ? undefined : await unseal<Ticket>(cookie, visit.services.settings.SECRET);
  const { id, generation } = opened?.data ?? {};
  return opened && id !== undefined && generation !== undefined
    ? { id, generation, sealedByOldSecret: opened.byOldSecret }
    : undefined;
}

export async function sendTicket(visit: Visit, { id, generation }: Ticket): Promise<void> {
  setCookie(visit, SESSION_COOKIE, await seal({ id, generation }, visit.services.settings.SECRET), MAX_AGE_SECONDS);
}

export function clearTicket(visit: Visit): void {
  setCookie(visit, SESSION_COOKIE, '', 0);
}
