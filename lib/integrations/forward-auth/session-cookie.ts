// The gate cookie is signed and not encrypted: it hides nothing, and decrypting would cost more than the rest of a check.

import { createHmac, timingSafeEqual } from 'node:crypto';
import type { RequestContext } from '@/lib/platform/http/context';
import { cookieNameAt, readCookie, setCookieAt } from '@/lib/platform/http/cookies';
import type { GateCookie } from './protocol';
import type { Site } from './sites';

const WRITTEN = /^([\w-]+)\.(\d{1,15})\.([\w-]{43})$/;

/** A gate cookie is good for one purpose at one origin. The one for `leave` travels in a URL, and opens nothing. */
type Purpose = 'enter' | 'leave';

function signature(secret: string, purpose: Purpose, site: Site, { sessionId, generation }: GateCookie): string {
  const signed = `gate ${purpose} ${site.origin} ${sessionId} ${generation}`;
  return createHmac('sha256', secret)
    .update(site.app.registration ? `${signed} ${site.app.registration}` : signed)
    .digest('base64url');
}

export function signCookie(secrets: string[], purpose: Purpose, site: Site, gateCookie: GateCookie): string {
  return `${gateCookie.sessionId}.${gateCookie.generation}.${signature(secrets[0] ?? '', purpose, site, gateCookie)}`;
}

export function verifyCookie(secrets: string[], purpose: Purpose, site: Site, written: string): GateCookie | undefined {
  const [, sessionId, generation, signed] = WRITTEN.exec(written) ?? [];
  if (sessionId === undefined || signed === undefined) return undefined;
  const gateCookie = { sessionId, generation: Number(generation) };
  const signedBy = (secret: string): boolean =>
    timingSafeEqual(Buffer.from(signed), Buffer.from(signature(secret, purpose, site, gateCookie)));
  return secrets.some(signedBy) ? gateCookie : undefined;
}

/** Browsers share cookies among a host's ports, so two sites there need two names. */
function cookieName(origin: string): string {
  const port = /:(\d+)$/.exec(origin)?.[1];
  return cookieNameAt(origin, port ? `scanpass_gate_${port}` : 'scanpass_gate');
}

export function readGateCookie({ headers, services }: RequestContext, site: Site): GateCookie | undefined {
  return verifyCookie(services.settings.SECRET, 'enter', site, readCookie(headers, cookieName(site.origin)) ?? '');
}

export function setGateCookie(
  context: RequestContext,
  site: Site,
  gateCookie: GateCookie,
  maxAgeSeconds: number | undefined,
): void {
  const written = signCookie(context.services.settings.SECRET, 'enter', site, gateCookie);
  setCookieAt(context, site.origin, cookieName(site.origin), written, maxAgeSeconds);
}
