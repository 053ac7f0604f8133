import type { OAuthConfig } from 'next-auth/providers/oauth';
import type { Provider } from '@/lib/settings/config-schema';
import type { Identity } from '../identities';

const TIMEOUT_MS = 8000;

export type Fields = Record<string, unknown>;

/** What Scanpass needs of one kind of provider. */
export interface Upstream {
  /** next-auth runs the flow from this. */
  oauth: OAuthConfig<Fields>;
  identityOf(profile: Fields): Identity;
  /** For a provider whose authorization address does not follow the standard. */
  rewriteAuthorizationUrl?(url: URL): string;
}

export function textField(fields: Fields, name: string): string {
  const value = fields[name];
  if ((typeof value === 'string' && value !== '') || typeof value === 'number') return String(value);
  throw new Error(`The provider's answer has no ${name}.`);
}

/** These providers take their secrets in the query, so neither the address nor the answer may reach an error. */
export async function getText(url: string, query: Record<string, string>): Promise<string> {
  const response = await fetch(`${url}?${new URLSearchParams(query)}`, {
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`The provider answered ${response.status}.`);
  return response.text();
}

export function parseFields(text: string): Fields {
  try {
    return { ...(JSON.parse(text) as Fields) };
  } catch {
    throw new Error("The provider's answer is not JSON.");
  }
}

/** WeChat and QQ still give http addresses for pictures that they also serve over https. */
export function overHttps(url: unknown): string | undefined {
  return typeof url === 'string' ? url.replace(/^http:/, 'https:') : undefined;
}

interface Quirks {
  authorizationUrl: string;
  scope: string;
  exchange(code: string, redirectUri: string): Promise<Fields>;
  fetchProfile(tokens: Fields): Promise<Fields>;
}

/** A next-auth provider for a service whose token and profile calls are not OAuth's. */
export function nonStandardOAuth({ id, client_id, client_secret }: Provider, quirks: Quirks): OAuthConfig<Fields> {
  return {
    id,
    name: id,
    type: 'oauth',
    clientId: client_id,
    clientSecret: client_secret,
    checks: ['state'],
    authorization: { url: quirks.authorizationUrl, params: { scope: quirks.scope } },
    token: {
      async request({ params, checks, provider }) {
        // next-auth leaves this check to whoever takes over the token request.
        if (params.state !== checks.state) throw new Error('The state does not match.');
        return { tokens: await quirks.exchange(params.code ?? '', provider.callbackUrl) };
      },
    },
    userinfo: { request: ({ tokens }) => quirks.fetchProfile({ ...tokens }) },
    profile: (profile: Fields) => ({ id: textField(profile, 'openid') }),
  };
}
