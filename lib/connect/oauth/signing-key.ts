import { createPrivateKey, type KeyObject } from 'node:crypto';
import { calculateJwkThumbprint, exportJWK, generateKeyPair, type JWK, type JWTPayload, SignJWT } from 'jose';
import type { Database } from '@/lib/platform/db/tables';

export const SIGNING_ALGORITHM = 'RS256';

/** The private key that signs ID tokens. It is made on first use; of nodes that race, the first one's is kept. */
export async function signingKey(db: Database): Promise<JWK> {
  const stored = await db.selectFrom('signing_keys').select('jwk').executeTakeFirst();
  if (stored) return JSON.parse(stored.jwk) as JWK;
  const key = await exportJWK((await generateKeyPair(SIGNING_ALGORITHM, { extractable: true })).privateKey);
  const jwk = JSON.stringify({ ...key, kid: await calculateJwkThumbprint(key), alg: SIGNING_ALGORITHM, use: 'sig' });
  await db
    .insertInto('signing_keys')
    .values({ id: 1, jwk })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return signingKey(db);
}

const signers = new WeakMap<Database, { key: KeyObject; kid?: string }>();

/** The key never changes while a server runs, so it is read once. */
export async function signJwt(db: Database, claims: JWTPayload, typ?: string): Promise<string> {
  let signer = signers.get(db);
  if (!signer) {
    const jwk = await signingKey(db);
    signers.set(db, (signer = { key: createPrivateKey({ key: jwk, format: 'jwk' }), kid: jwk.kid }));
  }
  return new SignJWT(claims).setProtectedHeader({ alg: SIGNING_ALGORITHM, typ, kid: signer.kid }).sign(signer.key);
}
