// RFC 9449: a client proves, with each request, that it holds the key to which its tokens are bound.

import { createHmac } from 'node:crypto';
import { calculateJwkThumbprint, EmbeddedJWK, jwtVerify } from 'jose';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/context';
import { Problem } from '@/lib/shared/problem';

export const DPOP_ALGORITHMS = ['ES256', 'Ed25519', 'EdDSA', 'PS256', 'RS256'];
const WINDOW_MS = 5 * MINUTE_MS;

export interface Proof {
  /** The key's thumbprint. */
  jkt: string;
  jti: string;
}

/** With an access token, it is a resource's refusal. Without, the token endpoint's. */
function refusal(isResource: boolean, oauthError: string, detail: string, more?: Record<string, string>): Problem {
  const challenge = isResource && {
    'www-authenticate': `DPoP error="${oauthError}", algs="${DPOP_ALGORITHMS.join(' ')}"`,
  };
  return new Problem(isResource ? 'unauthenticated' : 'invalid_request', detail, {
    oauthError,
    headers: { ...challenge, ...more },
  });
}

const isFresh = (time: number): boolean => Math.abs(Date.now() - time) < WINDOW_MS;

const nonceAt = (secret: string, time: number): string =>
  `${time}.${createHmac('sha256', secret).update(`dpop ${time}`).digest('base64url')}`;

/** Undefined when the request has none. Call `spendProof` before acting on it. */
export async function readProof(
  { request, headers, services }: Call,
  accessToken?: string,
): Promise<Proof | undefined> {
  const given = headers.get('dpop');
  if (!given) return undefined;
  const { PUBLIC_URL, SECRET } = services.settings;
  const isResource = accessToken !== undefined;
  const invalid = (why: string): Problem => refusal(isResource, 'invalid_dpop_proof', `The DPoP proof ${why}.`);
  const options = { typ: 'dpop+jwt', algorithms: DPOP_ALGORITHMS };
  const { payload, protectedHeader } = await jwtVerify(given, EmbeddedJWK, options).catch(() => {
    throw invalid('is not a JWT of type dpop+jwt that its own public key has signed');
  });
  const { htm, htu, ath, iat, jti, nonce } = payload;
  const url = PUBLIC_URL + request.target.replace(/\?.*/s, '');
  if (typeof jti !== 'string' || jti === '' || iat === undefined) throw invalid('needs jti and iat');
  if (htm !== request.method || typeof htu !== 'string' || URL.parse(htu)?.href.replace(/[?#].*/s, '') !== url) {
    throw invalid(`is not for ${request.method} ${url}`);
  }
  if (isResource && ath !== hashToken(accessToken)) throw invalid('is not for this access token');
  // A TV's clock is often wrong, so a nonce of ours can date the proof instead.
  const isOurs = (text: string): boolean =>
    isFresh(parseInt(text)) && SECRET.some((secret) => text === nonceAt(secret, parseInt(text)));
  // Never by both, or it would be fresh twice.
  if (!(typeof nonce === 'string' ? isOurs(nonce) : isFresh(iat * 1000))) {
    const detail =
      "The DPoP proof's nonce, or else its iat, is not within 5 minutes of this server's clock. Repeat it with this nonce.";
    throw refusal(isResource, 'use_dpop_nonce', detail, { 'dpop-nonce': nonceAt(SECRET[0] ?? '', Date.now()) });
  }
  return { jkt: await calculateJwkThumbprint(protectedHeader.jwk ?? {}), jti };
}

/** Of proofs that race, on any node, one is let through. */
export async function spendProof({ services }: Call, { jkt, jti }: Proof, isResource: boolean): Promise<void> {
  if (await services.ephemeral.create(`dpop:${hashToken(`${jkt} ${jti}`)}`, { version: 1 }, 2 * WINDOW_MS)) return;
  throw refusal(isResource, 'invalid_dpop_proof', 'The DPoP proof was used before. Make a new one for each request.');
}

export const missingProof = (isResource: boolean): Problem =>
  refusal(isResource, 'invalid_dpop_proof', 'This needs a DPoP proof.');

export const boundToOtherKey = (): Problem =>
  refusal(true, 'invalid_token', 'The access token is unknown, has ended, or is not bound to the key of this proof.');
