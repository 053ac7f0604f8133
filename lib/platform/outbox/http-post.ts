import { unescape } from 'node:querystring';
import { HOUR_MS } from '@/lib/platform/base/time';
import { VERSION } from '@/lib/platform/base/version';
import { isFromProxy, proxyRefusal, proxyStatusIn } from '@/lib/platform/outbound/proxy-failures';
import { type OutboundProxies, proxyFor } from '@/lib/platform/settings/outbound-proxy';
import { DeliveryError } from './refusals';

const MAX_ERROR_BYTES = 2048;

interface Message {
  channel: 'webhook' | 'logout';
  body: string | URLSearchParams;
  headers?: Record<string, string>;
  timeoutMs: number;
}

function stoppedByProxy(status: number, channel: Message['channel'], way: string): Error {
  const answered = `The receiver could not be reached${way}. ${proxyRefusal(status)}`;
  // Only these two say something of our settings, and none is the receiver's verdict.
  return status === 403 || status === 407 ? new DeliveryError(answered, channel, { status }) : new Error(answered);
}

/** In our own words, because those of `fetch` may quote the URL, whose query can hold a secret. */
function unreached(error: unknown, { channel, timeoutMs }: Message, way: string): Error {
  const { name, cause } = error as Error & { cause?: NodeJS.ErrnoException };
  if (name === 'TimeoutError') return new Error(`The receiver did not answer${way} within ${timeoutMs / 1000} s.`);
  const proxyStatus = proxyStatusIn(error);
  if (proxyStatus) return stoppedByProxy(proxyStatus, channel, way);
  const why = cause?.message === 'bad port' ? 'that port is not one for HTTP' : (cause?.code ?? name);
  return new Error(`The receiver could not be reached${way}: ${why}.`);
}

/** A date there is by the receiver's clock, so it is measured from the answer's own. */
function retryAfterMs(headers: Headers): number {
  const asked = headers.get('retry-after') ?? '';
  const theirNow = Date.parse(headers.get('date') ?? '') || Date.now();
  return Math.min(HOUR_MS, (/^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - theirNow) || 0);
}

/** The `error` of a JSON answer, as Back-Channel Logout 2.8 has it. Only a code is taken, never free text. */
async function errorCodeIn({ headers, body }: Response): Promise<string | undefined> {
  if (!body || !headers.get('content-type')?.includes('json')) return undefined;
  const reader = body.getReader();
  const { value } = await reader.read().finally(() => reader.releaseLock());
  return /"error"\s*:\s*"([\w.-]{1,64})"/.exec(Buffer.from(value ?? []).toString('utf8', 0, MAX_ERROR_BYTES))?.[1];
}

/** Throws unless the answer is 2xx. A user and password in the URL are sent as Basic authentication. */
export async function postTo(proxies: OutboundProxies, address: string, message: Message): Promise<void> {
  const { channel, body, headers, timeoutMs } = message;
  const url = new URL(address);
  const userInfo = (url.username || url.password) && unescape(`${url.username}:${url.password}`);
  url.username = url.password = '';
  const proxy = proxyFor(proxies, url);
  const way = proxy ? ` through the proxy ${proxy.url}` : '';
  const response = await fetch(url, {
    method: 'POST',
    body,
    headers: {
      'user-agent': `Scanpass/${VERSION}`,
      ...(userInfo && { authorization: `Basic ${Buffer.from(userInfo).toString('base64')}` }),
      ...headers,
    },
    redirect: 'manual',
    signal: AbortSignal.timeout(timeoutMs),
  }).catch((error: unknown) => {
    throw unreached(error, message, way);
  });
  const { ok, status } = response;
  const detail = ok ? undefined : await errorCodeIn(response).catch(() => undefined);
  await response.body?.cancel().catch(() => undefined);
  if (ok) return;
  if (proxy && url.protocol === 'http:' && isFromProxy(response)) throw stoppedByProxy(status, channel, way);
  const answered = `The receiver answered ${status}${detail ? ` ${detail}` : ''}${way}.${status < 400 ? ' Redirects are not followed.' : ''}`;
  throw new DeliveryError(answered, channel, { status, detail, waitMs: retryAfterMs(response.headers) });
}
