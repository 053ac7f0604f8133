import type { OAuthConfig } from 'next-auth/providers/oauth';
import type { Identity } from '@/lib/core/accounts/provider-profile';
import { codeOf } from '@/lib/platform/base/error-hints';
import { isFromProxy, proxyRefusal, proxyStatusIn } from '@/lib/platform/outbound/proxy-failures';
import type { Provider } from '@/lib/platform/settings/config-schema';

/** For each request to a provider. */
export const TIMEOUT_MS = 10_000;

const NOT_JSON = "The provider's answer is not JSON.";

export type Fields = Record<string, unknown>;

/** What one sign-in brings to a provider. */
export interface Attempt {
  /** How recent the login must be, in seconds. */
  maxAge: number | undefined;
  /** When the browser was sent to the provider. */
  startedAt: number;
  /** False once the provider has refused that scope. */
  wantsEmail: boolean;
  /** All that are configured. */
  providers: Provider[];
  warn: (message: string, reason: string) => void;
}

/** What Scanpass needs of one kind of provider. */
export interface Upstream {
  /** next-auth runs the flow from this. */
  oauth: OAuthConfig<Fields>;
  asksForEmail?: boolean;
  identityOf(profile: Fields): Identity;
  /** For a provider whose authorization URL does not follow the standard. */
  rewriteAuthorizationUrl?(url: URL): string;
}

export function textField(fields: Fields, name: string): string {
  const value = fields[name];
  if ((typeof value === 'string' && /^\P{Cc}+$/u.test(value)) || Number.isSafeInteger(value)) return String(value);
  throw new Error(`The provider's answer has no ${name}.`);
}

/** Only messages, because an error's other fields can hold tokens and profiles. `fetch` keeps its reason in the cause. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // openid-client takes a refused tunnel for the provider's answer.
  const proxyStatus = proxyStatusIn(error) ?? (/, got: 407 /.test(error.message) ? 407 : undefined);
  if (proxyStatus) return proxyRefusal(proxyStatus);
  return error.cause instanceof Error ? `${error.message}: ${reasonOf(error.cause)}` : error.message;
}

/** next-auth passes on only an error's message. */
export function inOneMessage(error: unknown): never {
  throw Object.assign(new Error(reasonOf(error)), { code: codeOf(error) });
}

/** For the console, which shows none of an answer's text. The libraries quote it in brackets, or where it is not JSON. */
export function briefReasonOf(error: unknown): string {
  const reason = reasonOf(error);
  if (reason.includes('JSON')) return NOT_JSON;
  return reason.replace(/ \(.*/s, '');
}

/** The description, where Entra has its own code, goes in brackets: the log has it, and the console does not. */
export function oauthError(error: unknown, description: unknown): string {
  const detail = typeof description === 'string' ? ` (${description.slice(0, 300)})` : '';
  return `The provider answered ${String(error).slice(0, 64)}${detail || '.'}`;
}

/** next-auth leaves this check to whoever takes over the token request. */
export function checkState(params: { state?: string }, checks: { state?: string }): void {
  if (params.state !== checks.state) throw new Error('The state does not match.');
}

/** Some providers take their secrets in the query, so neither the URL nor the answer may reach an error. */
export async function getText(
  url: string,
  query?: Record<string, string>,
  headers?: Record<string, string>,
): Promise<string> {
  const response = await fetch(query ? `${url}?${new URLSearchParams(query)}` : url, {
    headers,
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(inOneMessage);
  if (isFromProxy(response)) throw new Error(proxyRefusal(response.status));
  if (!response.ok) throw new Error(`The provider answered ${response.status}.`);
  return response.text();
}

export function parseFields(text: string): Fields {
  try {
    return { ...(JSON.parse(text) as Fields) };
  } catch {
    throw new Error(NOT_JSON);
  }
}

/** WeChat and QQ leave control characters in a name unescaped. Escaping them changes no field's bounds or value. */
export function escapeControls(json: string): string {
  return json.replace(/"(?:[^"\\]|\\.)*"/gs, (text) =>
    text.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

/** The provider has said who this is, so a profile that cannot be had costs only its fields. */
export function optionalProfile({ warn }: Pick<Attempt, 'warn'>, asking: Promise<Fields>): Promise<Fields | undefined> {
  return asking.catch((error: unknown) => void warn('A provider gave no userinfo', reasonOf(error)));
}

/** WeChat and QQ still give http URLs for pictures that they also serve over https. */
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
        checkState(params, checks);
        return { tokens: await quirks.exchange(params.code ?? '', provider.callbackUrl) };
      },
    },
    userinfo: { request: ({ tokens }) => quirks.fetchProfile({ ...tokens }) },
    profile: (profile: Fields) => ({ id: textField(profile, 'openid') }),
  };
}
