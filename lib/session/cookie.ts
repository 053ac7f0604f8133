import { sealData, unsealData } from 'iron-session';
import type { Visit } from '@/lib/http/call';
import { readCookie, setCookie } from '@/lib/http/cookies';

export const SESSION_COOKIE = 'scanpass_session';
// The longest that browsers keep a cookie. The session's row, not the cookie, decides when it ends.
const MAX_AGE_SECONDS = 400 * 24 * 3600;

export interface Ticket {
  id: string;
  generation: number;
}

export async function readTicket(visit: Visit): Promise<(Ticket & { sealedByOldSecret: boolean }) | undefined> {
  const seal = readCookie(visit.headers, SESSION_COOKIE);
  if (seal === undefined) return undefined;
  // iron-session numbers its passwords, but a place in the SECRET list shifts with each rotation. So each is tried.
  for (const [index, password] of visit.services.settings.SECRET.entries()) {
    const { id, generation } = await unsealData<Partial<Ticket>>(seal, { password, ttl: 0 }).catch(
      (): Partial<Ticket> => ({}),
    );
    if (id !== undefined && generation !== undefined) return { id, generation, sealedByOldSecret: index > 0 };
  }
  return undefined;
}

export async function sendTicket(visit: Visit, { id, generation }: Ticket): Promise<void> {
  const [password = ''] = visit.services.settings.SECRET;
  setCookie(visit, SESSION_COOKIE, await sealData({ id, generation }, { password, ttl: 0 }), MAX_AGE_SECONDS);
}

export function clearTicket(visit: Visit): void {
  setCookie(visit, SESSION_COOKIE, '', 0);
}
