import { sealUnderEach, unsealAny } from '@/lib/platform/base/stored-seals';
import type { JWK } from 'jose';

export async function sealKey(signingKey: JWK, secrets: string[]): Promise<string> {
  return JSON.stringify(await sealUnderEach({ signingKey }, secrets));
}

/** Undefined when no secret opens it. */
export async function unsealKey(
  stored: string,
  secrets: string[],
): Promise<{ key: JWK; isStale: boolean } | undefined> {
  const opened = await unsealAny<{ signingKey: JWK }>(JSON.parse(stored) as string[], secrets);
  return opened?.data.signingKey && { key: opened.data.signingKey, isStale: opened.isStale };
}
