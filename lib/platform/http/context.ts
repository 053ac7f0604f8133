import { randomToken } from '@/lib/platform/base/tokens';
import type { Services } from '@/lib/platform/services/services';
import type { HeaderReader, Incoming } from './incoming';
import { clientAddress } from './ip-address';

/** Who is asking. Route handlers, pages and the middleware each build one from their request's headers. */
export interface RequestContext {
  /** Names the request in the log and in `X-Request-Id`. */
  readonly id: string;
  readonly services: Services;
  readonly headers: HeaderReader;
  readonly address: string;
  /** `Set-Cookie` values for the answer, by cookie name. They are sent even when the request ends in a refusal. */
  readonly cookies: Map<string, string>;
}

export interface Call<Caller = unknown, Body = unknown> extends RequestContext {
  readonly request: Incoming;
  readonly params: Readonly<Record<string, string>>;
  /** Whom the route's guard let through. */
  caller: Caller;
  /** As the route's schema gives it. */
  body: Body;
  /** Screens make and ask after codes all day. That is logged as a read is. */
  isRoutine?: true;
}

export function contextFrom(services: Services, headers: HeaderReader): RequestContext {
  const given = headers.get('x-request-id');
  const id = given !== null && /^[\w-]{8,64}$/.test(given) ? given : randomToken(9);
  return { id, services, headers, address: clientAddress(headers, services.settings.TRUST_PROXY), cookies: new Map() };
}

export function bearerToken(headers: HeaderReader): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
}

export function queryOf(request: Incoming): URLSearchParams {
  const start = request.target.indexOf('?');
  return new URLSearchParams(start === -1 ? '' : request.target.slice(start));
}
