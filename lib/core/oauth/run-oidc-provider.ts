import { inject, type Response as Injected, type InjectOptions } from 'light-my-request';
import { traceRefusal } from '@/lib/core/access/refusals';
import { recordFailedExchange } from '@/lib/core/oauth/tokens/failed-exchanges';
import type { Session } from '@/lib/core/session/sessions';
import { readParameters } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { API_POLICY, apiHeaders, type HttpResponse } from '@/lib/platform/http/respond';
import { PROVIDER_SESSION_COOKIE } from './cookies';
import { loadProvider } from './load-provider';
import { normalizeClientRequest } from './normalize-request';
import { type ProviderContext, providerContexts } from './provider-context';

// Cookies and forwarding headers are left out: a client must not be able to name its own session or our URL.
const PASSED_HEADERS = [
  'accept',
  'content-type',
  'origin',
  'user-agent',
  'access-control-request-method',
  'access-control-request-headers',
];
const DROPPED_HEADERS = new Set(['connection', 'content-length', 'date', 'set-cookie', 'transfer-encoding']);
// oidc-provider adds the hash of the script that its form_post page needs.
const PAGE_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; frame-ancestors 'none'";

function toHttpResponse({ statusCode: status, headers: given, rawPayload }: Injected): HttpResponse {
  const kept = Object.entries(given).filter(([name]) => !DROPPED_HEADERS.has(name));
  const headers: HttpResponse['headers'] = {
    ...apiHeaders(),
    ...Object.fromEntries(kept.map(([name, value]) => [name, String(value)])),
  };
  if (!headers['content-type']?.startsWith('text/html')) headers['content-security-policy'] = API_POLICY;
  // A client that sees a content type tries to parse the body.
  if (rawPayload.length === 0) delete headers['content-type'];
  const cookies = [given['set-cookie'] ?? []].flat().filter((cookie) => !cookie.startsWith(PROVIDER_SESSION_COOKIE));
  return { status, headers, cookies, body: rawPayload.length > 0 ? new Uint8Array(rawPayload) : undefined };
}

async function credentialsAndBody({ request, services }: Call): Promise<[string | null, (Buffer | string)?]> {
  const authorization = request.headers.get('authorization');
  if (request.method !== 'POST') return [authorization];
  if (!request.headers.get('content-type')?.startsWith('application/x-www-form-urlencoded')) {
    return [authorization, Buffer.from(await request.bytes())];
  }
  const mended = normalizeClientRequest(services.settings, { authorization, form: await readParameters(request) });
  return [mended.authorization, mended.form.toString()];
}

interface Given {
  /** In place of the request's own. */
  headers?: Record<string, string>;
  jkt?: string;
  session?: Session;
  cookies?: Record<string, string>;
  url?: string;
}

/** Runs a request through oidc-provider, which is written for node:http. It sees only the given session and cookies. */
export async function runOidcProvider(
  call: Call,
  { session, cookies, headers, jkt, url = call.request.target }: Given = {},
): Promise<HttpResponse> {
  const { request, services } = call;
  const handle = (await loadProvider(services)).callback();
  const { host, protocol } = new URL(services.settings.PUBLIC_URL);
  const [authorization, payload] = await credentialsAndBody(call);
  const passed = PASSED_HEADERS.map((name) => [name, request.headers.get(name)] as const);
  const options = {
    method: request.method,
    url,
    headers: {
      ...Object.fromEntries(passed.filter(([, value]) => value !== null)),
      ...(authorization !== null && { authorization }),
      // Without it, an empty form would count as no form.
      ...(payload?.length === 0 && { 'content-length': '0' }),
      ...headers,
      host,
      'x-forwarded-proto': protocol.slice(0, -1),
    },
    cookies: { ...cookies, ...(session && { [PROVIDER_SESSION_COOKIE]: session.id }) },
    payload,
  };

  const current: ProviderContext = { call, session, jkt };
  const answer = await inject((incoming, outgoing) => {
    outgoing.setHeader('content-security-policy', PAGE_POLICY);
    providerContexts.set(incoming, current);
    void handle(incoming, outgoing);
  }, options as InjectOptions);
  if (current.refusal) await traceRefusal(call, current.refusal);
  if (!(current.failure instanceof Error)) return toHttpResponse(answer);
  if (current.use !== undefined) await recordFailedExchange(services, current.use);
  throw current.failure;
}
