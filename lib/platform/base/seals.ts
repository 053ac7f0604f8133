import { sealData, unsealData } from 'iron-session';
import { LRUCache } from 'lru-cache';
import { MINUTE_MS } from './time';
import { hashToken } from './tokens';

interface Opened<Data> {
  data: Partial<Data>;
  byOldSecret: boolean;
}

const KEEP_MS = 5 * MINUTE_MS;

// Opening a seal costs more than the rest of a request, and always gives the same. An open page sends its one every 15 s.
const recentlyOpened = new LRUCache<string, Opened<unknown> & { secrets: string[] }>({
  max: 100_000,
  ttl: KEEP_MS,
  ttlResolution: 1000,
  updateAgeOnGet: true,
});
let purgedAt = 0;

function remember(sealed: string, opened: Opened<unknown>, secrets: string[]): void {
  if (performance.now() - purgedAt > MINUTE_MS) {
    recentlyOpened.purgeStale();
    purgedAt = performance.now();
  }
  // By its hash, because a piece of a header would keep the whole header in memory.
  recentlyOpened.set(hashToken(sealed), { ...opened, secrets });
}

/** Encrypts and signs with the newest secret. */
export async function seal(data: object, secrets: string[]): Promise<string> {
  const sealed = await sealData(data, { password: secrets[0] ?? '', ttl: 0 });
  remember(sealed, { data: JSON.parse(JSON.stringify(data)) as object, byOldSecret: false }, secrets);
  return sealed;
}

/** Seals of every purpose share the secrets, so a caller must check that the fields it expects are there. */
export function unseal<Data>(sealed: string, secrets: string[]): Opened<Data> | Promise<Opened<Data> | undefined> {
  const recent = recentlyOpened.get(hashToken(sealed));
  return recent?.secrets === secrets ? recent : open(sealed, secrets);
}

async function open<Data>(sealed: string, secrets: string[]): Promise<Opened<Data> | undefined> {
  // iron-session numbers its passwords, but a place in the SECRET list shifts with each rotation. So each is tried.
  for (const [index, password] of secrets.entries()) {
    const data = await unsealData<Partial<Data>>(sealed, { password, ttl: 0 }).catch(() => ({}));
    if (Object.keys(data).length === 0) continue;
    const opened = { data, byOldSecret: index > 0 };
    remember(sealed, opened, secrets);
    return opened;
  }
  return undefined;
}
