// next-auth only proves who someone is at a provider. It keeps no session here, and none of its own routes is exposed.

import { parseSetCookie } from 'cookie';
import NextAuth, { type AuthOptions } from 'next-auth';
import { decode, encode } from 'next-auth/jwt';
import type { Identity } from '@/lib/core/accounts/provider-profile';
import type { RequestContext } from '@/lib/platform/http/context';
import { nodeAgent } from '@/lib/platform/outbound/proxy-agents';
import { defaultExport } from './commonjs-interop';
import type { Flow } from './flow-cookies';
import { type Fields, reasonOf, TIMEOUT_MS, type Upstream } from './upstream';

interface NextAuthRequest {
  method: 'GET' | 'POST';
  action: string[];
  query?: Record<string, string>;
  body?: Record<string, string>;
  cookies?: Record<string, string | undefined>;
}

interface NextAuthResult {
  cookies: string[];
  location?: string;
  body?: unknown;
  /** The first thing that went wrong. */
  failure?: string;
}

async function askNextAuth(
  { services: { settings } }: RequestContext,
  { oauth }: Upstream,
  ask: NextAuthRequest,
  onProfile?: (profile: Fields) => void,
): Promise<NextAuthResult> {
  // Its only way to learn its URL.
  process.env.NEXTAUTH_URL = settings.PUBLIC_URL;
  const answer: NextAuthResult = { cookies: [] };
  const options: AuthOptions = {
    providers: [
      { ...oauth, httpOptions: { timeout: TIMEOUT_MS, agent: await nodeAgent(settings.outboundProxies, TIMEOUT_MS) } },
    ],
    secret: settings.SECRET[0],
    callbacks: {
      // Answering with a URL makes next-auth stop short of a session of its own.
      signIn({ profile }) {
        onProfile?.({ ...profile });
        return '/';
      },
    },
    logger: {
      error: (_code, detail) => void (answer.failure ??= reasonOf(detail instanceof Error ? detail : detail.error)),
      warn: () => undefined,
      debug: () => undefined,
    },
  };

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
  await defaultExport(NextAuth)(request as never, response as never, options);
  return answer;
}

function valuesOf({ cookies }: NextAuthResult): Record<string, string> {
  return Object.fromEntries(cookies.map((line) => parseSetCookie(line)).map(({ name, value = '' }) => [name, value]));
}

/** next-auth's cookies travel inside the flow's, which is sealed. Under their own seals too, they would not fit. */
async function checksFrom(answer: NextAuthResult, [secret = '']: string[]): Promise<Flow['checks']> {
  const checks: Flow['checks'] = {};
  for (const [name, token] of Object.entries(valuesOf(answer))) {
    if (!/\.(state|nonce|code_verifier)$/.test(name)) continue;
    checks[name] = String((await decode({ token, secret, salt: name }))?.value);
  }
  return checks;
}

async function cookiesFrom({ checks, provider }: Flow, [secret = '']: string[]): Promise<Record<string, string>> {
  const cookies: Record<string, string> = {};
  for (const [name, value] of Object.entries(checks)) {
    cookies[name] = await encode({ token: { value, provider }, secret, salt: name });
  }
  return cookies;
}

/** Where the browser goes, and what it must bring back. Throws the reason when the provider cannot be asked. */
export async function beginAuthorization(
  context: RequestContext,
  upstream: Upstream,
): Promise<Pick<Flow, 'state' | 'checks'> & { location: string }> {
  const csrf = await askNextAuth(context, upstream, { method: 'GET', action: ['csrf'] });
  const answer = await askNextAuth(context, upstream, {
    method: 'POST',
    action: ['signin', upstream.oauth.id],
    body: csrf.body as Record<string, string>,
    cookies: valuesOf(csrf),
  });
  if (answer.failure !== undefined) throw new Error(answer.failure);
  const url = new URL(answer.location ?? '');
  // WeChat allows only letters and digits here, and at most 128.
  const state = Buffer.from(url.searchParams.get('state') ?? '').toString('hex');
  url.searchParams.set('state', state);
  const checks = await checksFrom(answer, context.services.settings.SECRET);
  return { state, checks, location: upstream.rewriteAuthorizationUrl?.(url) ?? url.href };
}

/** Throws the reason when the provider identifies nobody. */
export async function finishAuthorization(
  context: RequestContext,
  upstream: Upstream,
  flow: Flow,
  query: Record<string, string>,
): Promise<Identity> {
  const state = Buffer.from(query.state ?? '', 'hex').toString();
  const ask: NextAuthRequest = {
    method: 'GET',
    action: ['callback', upstream.oauth.id],
    query: { ...query, state },
    cookies: await cookiesFrom(flow, context.services.settings.SECRET),
  };
  let profile: Fields | undefined;
  const { failure } = await askNextAuth(context, upstream, ask, (given) => (profile = given));
  if (!profile) throw new Error(failure ?? 'The provider gave no profile.');
  return upstream.identityOf(profile);
}
