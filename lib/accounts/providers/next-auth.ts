// next-auth only proves who someone is at a provider. It keeps no session here, and none of its own routes is exposed.

import { parse, parseSetCookie } from 'cookie';
import NextAuth, { type AuthOptions } from 'next-auth';
import type { Visit } from '@/lib/http/call';
import type { Identity } from '../identities';
import type { Fields, Upstream } from './upstream';

interface Ask {
  method: 'GET' | 'POST';
  action: string[];
  query?: Record<string, string>;
  body?: Record<string, string>;
  cookies?: Record<string, string | undefined>;
}

interface Answer {
  cookies: string[];
  location?: string;
  body?: unknown;
}

async function askNextAuth(
  { id, services }: Visit,
  { oauth }: Upstream,
  ask: Ask,
  onProfile?: (profile: Fields) => void,
): Promise<Answer> {
  const { settings, log } = services;
  // Its only way to learn its address.
  process.env.NEXTAUTH_URL = settings.PUBLIC_URL;
  const options: AuthOptions = {
    providers: [oauth],
    secret: settings.SECRET[0],
    // An app that itself uses next-auth may share our host name, and so our cookies.
    cookies: Object.fromEntries(
      ['state', 'nonce', 'pkceCodeVerifier'].map((check) => [
        check,
        {
          name: `scanpass_${check}`,
          options: {
            httpOnly: true,
            sameSite: 'lax',
            path: '/api/auth',
            secure: settings.PUBLIC_URL.startsWith('https:'),
          },
        },
      ]),
    ),
    callbacks: {
      // Answering with an address makes next-auth stop short of a session of its own.
      signIn({ profile }) {
        onProfile?.({ ...profile });
        return '/';
      },
    },
    // Its details can hold tokens and profiles, so only the message is kept.
    logger: {
      error: (code, detail) =>
        log.warn(
          {
            request_id: id,
            provider: oauth.id,
            code,
            reason: (detail instanceof Error ? detail : detail.error).message,
          },
          'A provider sign-in failed',
        ),
      warn: () => undefined,
      debug: () => undefined,
    },
  };

  const answer: Answer = { cookies: [] };
  const response = {
    status: () => response,
    getHeader: () => answer.cookies,
    setHeader(name: string, value: string & string[]) {
      if (name === 'Set-Cookie') answer.cookies = value;
      if (name === 'Location') answer.location = value;
    },
    send: (body: unknown) => void (answer.body = body),
    end: () => undefined,
  };
  const request = {
    method: ask.method,
    query: { ...ask.query, nextauth: ask.action },
    body: ask.body,
    cookies: ask.cookies ?? {},
    headers: {},
  };
  await NextAuth(request as never, response as never, options);
  return answer;
}

const isOurs = (cookie: string): boolean => cookie.startsWith('scanpass_');

/** The provider's address, or undefined when it cannot be reached. Sets the cookies that tie the flow to this browser. */
export async function beginProof(visit: Visit, upstream: Upstream): Promise<string | undefined> {
  const csrf = await askNextAuth(visit, upstream, { method: 'GET', action: ['csrf'] });
  const { cookies, location = '' } = await askNextAuth(visit, upstream, {
    method: 'POST',
    action: ['signin', upstream.oauth.id],
    body: csrf.body as Record<string, string>,
    cookies: Object.fromEntries(
      csrf.cookies.map((line) => parseSetCookie(line)).map(({ name, value }) => [name, value]),
    ),
  });
  if (location.startsWith(`${visit.services.settings.PUBLIC_URL}/api/auth/`)) return undefined;
  for (const cookie of cookies.filter(isOurs)) visit.cookies.set(parseSetCookie(cookie).name, cookie);
  return upstream.rewriteAuthorizationUrl?.(new URL(location)) ?? location;
}

export async function finishProof(
  visit: Visit,
  upstream: Upstream,
  query: Record<string, string>,
): Promise<Identity | undefined> {
  const cookies = Object.fromEntries(
    Object.entries(parse(visit.headers.get('cookie') ?? '')).filter(([name]) => isOurs(name)),
  );
  let identity: Identity | undefined;
  const ask: Ask = { method: 'GET', action: ['callback', upstream.oauth.id], query, cookies };
  await askNextAuth(visit, upstream, ask, (profile) => (identity = upstream.identityOf(profile)));
  return identity;
}
