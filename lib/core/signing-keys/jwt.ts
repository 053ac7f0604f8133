import { compactVerify, decodeJwt, decodeProtectedHeader, type JWK, type JWTPayload, SignJWT } from 'jose';
import { keyRing, type KeyStores, readKeys, SIGNING_ALGORITHM } from './key-store';

export async function signJwt(stores: KeyStores, claims: JWTPayload, typ?: string): Promise<string> {
  const { signer, secret } = await keyRing(stores);
  const { kid } = signer.halves.publicJwk;
  return new SignJWT(claims).setProtectedHeader({ alg: SIGNING_ALGORITHM, typ, kid }).sign(secret.key);
}

/** The signing key comes first, for clients that take the first. */
export async function publishedKeys(stores: KeyStores): Promise<JWK[]> {
  const { keys, signer } = await keyRing(stores);
  const others = keys.filter((key) => key !== signer && key.state !== 'retired');
  return [signer, ...others].map(({ halves }) => halves.publicJwk);
}

/** An ID token is a good hint however old it and its key are, so only its signature and issuer are checked. */
export async function claimsOfHint(stores: KeyStores, hint: string): Promise<JWTPayload | undefined> {
  const keys = (await readKeys(stores)).map(({ halves }) => halves.publicJwk);
  try {
    const { kid } = decodeProtectedHeader(hint);
    const key = keys.find((one) => one.kid === kid);
    if (!key) return undefined;
    await compactVerify(hint, key, { algorithms: [SIGNING_ALGORITHM] });
    const claims = decodeJwt(hint);
    return claims.iss === stores.settings.PUBLIC_URL ? claims : undefined;
  } catch {
    return undefined;
  }
}
