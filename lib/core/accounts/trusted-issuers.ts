import { createRemoteJWKSet, decodeJwt, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { CLOCK_TOLERANCE_MS, describeOffset, validityFault } from '@/lib/platform/base/clock';
import type { UserRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import type { Issuer } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { Problem, unavailable } from '@/lib/shared/problem';
import { accountOf, traceRefusedIdentity } from './identities';
import { applyProviderClaims, verifiedEmailIn } from './provider-claims';

const MAX_LIFETIME_SECONDS = 3600;

const keySets = new WeakMap<Issuer, JWTVerifyGetKey>();

const refused = (why: string): Problem => new Problem('unauthenticated', `The bearer token is refused: ${why}.`);

function keysOf(issuer: Issuer): JWTVerifyGetKey {
  const { jwks_uri, secret = '' } = issuer;
  if (jwks_uri === undefined) return () => Buffer.from(secret);
  const remote = keySets.get(issuer) ?? createRemoteJWKSet(new URL(jwks_uri));
  keySets.set(issuer, remote);
  return async (header, token) => {
    try {
      return await remote(header, token);
    } catch (error) {
      const tokenAtFault = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
      throw tokenAtFault.some((kind) => error instanceof kind) ? error : unavailable('key set of the issuer', error);
    }
  };
}

async function verify({ config, PUBLIC_URL }: Settings, token: string): Promise<[Issuer, JWTPayload]> {
  try {
    const { iss } = decodeJwt(token);
    const issuer = config.issuers.find((trusted) => trusted.issuer === iss);
    if (!issuer) throw refused('its "iss" is not one of the "issuers" in scanpass.yaml');
    const { payload } = await jwtVerify(token, keysOf(issuer), {
      audience: [PUBLIC_URL, `${PUBLIC_URL}/`],
      requiredClaims: ['sub', 'exp'],
      // checkTimes judges them.
      clockTolerance: Number.MAX_SAFE_INTEGER,
      algorithms: issuer.secret === undefined ? undefined : ['HS256'],
    });
    return [issuer, payload];
  } catch (error) {
    throw error instanceof errors.JOSEError ? refused(error.message) : error;
  }
}

/** A token may have waited, so only an `iat` in the future shows for sure that a clock is off. */
function checkTimes({ services: { log } }: RequestContext, { issuer }: Issuer, claims: JWTPayload): void {
  const { iat = 0, exp = 0 } = claims;
  const isTooLong = exp * 1000 > Date.now() + MAX_LIFETIME_SECONDS * 1000 + CLOCK_TOLERANCE_MS;
  const fault =
    validityFault(claims) ?? (isTooLong ? `its "exp" is over ${MAX_LIFETIME_SECONDS} seconds away` : undefined);
  const offset = describeOffset(issuer, Math.max(0, iat * 1000 - Date.now()));
  if (offset) log.warn({ issuer, reason: offset }, "An issuer's clock differs from ours");
  else if (fault) log.warn({ issuer, reason: fault }, "An issuer's token was refused for its times");
  if (fault) throw refused(fault);
}

/** The account behind a JWT of a trusted issuer. Its users are the operator's own, so SIGNUP does not apply. */
export async function userOfJwt(context: RequestContext, token: string): Promise<UserRow | undefined> {
  const { services } = context;
  const [issuer, claims] = await verify(services.settings, token);
  checkTimes(context, issuer, claims);
  const { sub, name, picture } = claims;
  if (typeof sub !== 'string' || !/^\P{Cc}{1,255}$/u.test(sub)) {
    throw refused('its "sub" must be text of 1 to 255 characters');
  }

  const identity = { keys: [{ issuer: issuer.issuer, subject: sub }], name, picture, email: verifiedEmailIn(claims) };
  const user = await accountOf(services, identity, true);
  if (!user) await traceRefusedIdentity(context, identity);
  return user && applyProviderClaims(context, issuer, user, identity);
}
