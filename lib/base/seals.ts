import { sealData, unsealData } from 'iron-session';

/** Encrypts and signs with the newest secret. */
export function seal(data: object, [password = '']: string[]): Promise<string> {
  return sealData(data, { password, ttl: 0 });
}

/** Seals of every purpose share the secrets, so a caller must check that the fields it expects are there. */
export async function unseal<Data>(
  sealed: string,
  secrets: string[],
): Promise<{ data: Partial<Data>; byOldSecret: boolean } | undefined> {
  // iron-session numbers its passwords, but a place in the SECRET list shifts with each rotation. So each is tried.
  for (const [index, password] of secrets.entries()) {
    const data = await unsealData<Partial<Data>>(sealed, { password, ttl: 0 }).catch(() => ({}));
    if (Object.keys(data).length > 0) return { data, byOldSecret: index > 0 };
  }
  return undefined;
}
