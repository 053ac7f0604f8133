import { inject, type InjectOptions, type Response as Injected } from 'light-my-request';
import { readBytes } from '@/lib/http/body';
import type { Call } from '@/lib/http/call';
import { API_HEADERS } from '@/lib/http/respond';
import { type ProviderCall, providerCalls } from './current-call';
import { loadProvider } from './load-provider';
import { PROVIDER_SESSION_COOKIE } from './cookies';

// Cookies and forwarding headers are left out: a client must not be able to name its own session or our address.
const PASSED_HEADERS = /^(accept|authorization|content-type|origin|user-agent|access-control-request-\w+)$/;
const DROPPED_HEADERS = new Set(['connection', 'content-length', 'date', 'transfer-encoding']);
// oidc-provider adds the hash of the script that its form_post page needs.
const PAGE_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; frame-ancestors 'none'";

function toResponse({ statusCode: status, headers: given, rawPayload }: Injected): Response {
  const headers = new Headers(API_HEADERS);
  for (const [name, value] of Object.entries(given)) {
    if (DROPPED_HEADERS.has(name) || value === undefined) continue;
    if (name !== 'set-cookie') headers.set(name, String(value));
    else
      for (const cookie of [value].flat())
        if (!String(cookie).startsWith(PROVIDER_SESSION_COOKIE)) headers.append(name, String(cookie));
  }
  return new Response(rawPayload.length > 0 ? new Uint8Array(rawPayload) : null, { status, headers });
}

/** Runs a request through oidc-provider, which is written for node:http. It sees only the given cookies. */
export async function askProvider(call: Call, cookies: Record<string, string> = {}): Promise<Response> {
  const { request, services } = call;
  const handle = (await loadProvider(services)).callback();
  const { host, protocol } = new URL(services.settings.PUBLIC_URL);
  const { pathname, search } = new URL(request.url);
  const options: InjectOptions = {
    method: request.method,
    url: pathname + search,
    headers: {
      ...Object.fromEntries([...request.headers].filter(([name]) => PASSED_HEADERS.test(name))),
      host,
      'x-forwarded-proto': protocol.slice(0, -1),
    },
    cookies,
    payload: request.method === 'POST' ? Buffer.from(await readBytes(request)) : undefined,
  };

  const current: ProviderCall = { call };
  const answer = await inject((incoming, outgoing) => {
    outgoing.setHeader('content-security-policy', PAGE_POLICY);
    void providerCalls.run(current, () => handle(incoming, outgoing));
  }, options);
  if (current.failure instanceof Error) throw current.failure;
  return toResponse(answer);
}
