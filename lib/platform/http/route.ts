import type { z } from 'zod';
import type { SessionAction } from '@/lib/shared/permissions';
import type { Problem } from '@/lib/shared/problem';
import type { LargeBody } from './bounds';
import type { Call } from './context';
import type { HttpResponse } from './respond';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

/** Who may call a route. One that takes a session is given the route's action, and must authorize it. */
export interface Guard<Caller, Action extends SessionAction | 'none' = 'none'> {
  /** OpenAPI's security schemes by name, of which any one will do. */
  schemes: Record<string, object>;
  /** Gives the handler's `caller`, or throws the refusal. */
  admit: (call: Call, action: Action) => Caller | Promise<Caller>;
  /** Asks again once the body has arrived, which a caller can delay until they have lost their right. */
  repeatsAfterBody?: true;
}

export type SessionGuard<Caller> = Guard<Caller, SessionAction>;

/** Every route names what it asks of a session. An action compiles only beside a guard that takes it. */
type Access<Caller> =
  { action: 'none'; guard?: Guard<Caller> } | { action: SessionAction; guard: SessionGuard<Caller> };

/** All that is known of one route. The server runs its steps in this order, and OpenAPI is made from it. */
export type Route<Caller = unknown, Body = unknown> = Access<Caller> & Endpoint<Caller, Body>;

export interface Endpoint<Caller = unknown, Body = unknown> {
  /** The method and the path, with `{name}` for a parameter. */
  call: `${Method} /${string}`;
  summary: string;
  /** The pages of registered apps may call it too. No cookie is involved then: credentials are never allowed.
   * With `packaged`, so may a TV's packaged app, whose origin cannot be registered. */
  cors?: true | 'packaged';
  /** A repeat would be refused or done twice, so a page that lost the answer can have it again. See `requestOnce`. */
  retryable?: true;
  /** For every answer, also a refusal. */
  headers?(call: Call): Record<string, string>;
  /** It counts only beside `guard`, so no more than 16 KiB is read until the guard has passed. */
  largeBody?: LargeBody;
  body?: z.ZodType<Body>;
  query?: Record<string, string>;
  handle(call: Call<NoInfer<Caller>, NoInfer<Body>>): HttpResponse | Promise<HttpResponse>;
  /** A page for a person, in place of the problem's JSON. */
  refusal?(call: Call, problem: Problem): HttpResponse | undefined;
  /** By status: a schema for JSON, a media type for anything else, or null for no body. Without it, OpenAPI leaves the route out. */
  responses?: Record<number, z.ZodType | string | null>;
}

/** A feature's routes, by their operation ids. */
export type RouteTable = Record<string, Route>;

/** Holds the handler to the caller and the body that the route gives it. */
export function route<Caller, Body>(declaration: Route<Caller, Body>): Route {
  return declaration;
}

export function bearerScheme(description: string): object {
  return { type: 'http', scheme: 'bearer', description };
}
