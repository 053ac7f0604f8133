import { sealData, unsealData } from 'iron-session';
import { LRUCache } from 'lru-cache';

interface Opened<Data> {
  data: Partial<Data>;
  byOldSecret: boolean;
}

// Opening a seal costs more than all the rest of a request, and always gives the same. A browser sends its one often.
const recentlyOpened = new LRUCache<string, Opened<unknown> & { secrets: string[] }>({ max: 10_000 });

/** Encrypts and signs with the newest secret. */
export function seal(data: object, [password = '']: string[]): Promise<string> {
  return sealData(data, { password, ttl: 0 });
}

/** Seals of every purpose share the secrets, so a caller must check that the fields it expects are there. */
export async function unseal<Data>(sealed: string, secrets: string[]): Promise<Opened<Data> | undefined> {
  const recent = recentlyOpened.get(sealed);
  if (recent?.secrets === secrets) return recent;
  // iron-session numbers its passwords, but a place in the SECRET list shifts with each rotation. So each is tried.
  for (const [index, password] of secrets.entries()) {
    const data = await unsealData<Partial<Data>>(sealed, { password, ttl: 0 }).catch(() => ({}));
    if (Object.keys(data).length === 0) continue;
    const opened = { data, byOldSecret: index > 0, secrets };
    recentlyOpened.set(sealed, opened);
    return opened;
  }
  return undefined;
}
