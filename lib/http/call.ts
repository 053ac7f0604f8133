import type { Services } from '@/lib/base/services';
import { clientAddress } from './address';

/** Who is asking. Route handlers, pages and the middleware each build one from their request's headers. */
export interface Visit {
  readonly services: Services;
  readonly headers: Headers;
  readonly address: string;
  /** `Set-Cookie` values for the answer, by cookie name. They are sent even when the request ends in a refusal. */
  readonly cookies: Map<string, string>;
}

export interface Call extends Visit {
  readonly request: Request;
  readonly params: Readonly<Record<string, string>>;
  /** Added to the answer, also to a refusal. */
  answerHeaders?: Record<string, string>;
}

export function visitFrom(services: Services, headers: Headers): Visit {
  return { services, headers, address: clientAddress(headers, services.settings.TRUST_PROXY), cookies: new Map() };
}

export function bearerToken(headers: Headers): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
}

export function queryOf(request: Request): URLSearchParams {
  const start = request.url.indexOf('?');
  return new URLSearchParams(start === -1 ? '' : request.url.slice(start));
}
