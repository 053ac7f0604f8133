import { hash, randomFillSync, timingSafeEqual } from 'node:crypto';

// One call to the system's generator serves many tokens; each byte is handed out once.
const pool = Buffer.alloc(4096);
let poolOffset = pool.length;

/** URL-safe random text: 22 characters for the default 128 bits. */
export function randomToken(bytes = 16): string {
  if (poolOffset + bytes > pool.length) {
    randomFillSync(pool);
    poolOffset = 0;
  }
  poolOffset += bytes;
  return pool.toString('base64url', poolOffset - bytes, poolOffset);
}

/** What a store keeps in place of a token. Tokens are random, so a fast hash is enough. */
export function hashToken(token: string): string {
  return hash('sha256', token, 'base64url');
}

export function tokenMatches(token: string, expectedHash: string): boolean {
  return timingSafeEqual(Buffer.from(hashToken(token)), Buffer.from(expectedHash));
}
