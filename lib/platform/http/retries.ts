// A call that spends a link, a name or a cookie is refused when it is repeated. So a page sends a random key with it, and if the
// answer is lost, the same key gets that answer again. Only the page has the key: a copy of its cookie fetches nothing.

import { seal, unseal } from '@/lib/platform/base/seals';
import { MINUTE_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import type { Call } from './context';
import { readCookie } from './cookies';
import { rateLimitKeyOf } from './ip-address';
import type { HttpResponse } from './respond';

const KEEP_MS = 10 * MINUTE_MS;
// Not one with pictures in it.
const MAX_KEPT_LENGTH = 16_384;

/** Sealed, because whoever can read Redis must get no session. */
interface Kept {
  answer: HttpResponse;
  cookies: { name: string; line: string; replaced?: string }[];
}

async function keep({ services, address, headers, cookies }: Call, id: string, answer: HttpResponse): Promise<void> {
  if (typeof answer.body === 'string' && answer.body.length > MAX_KEPT_LENGTH) return;
  if (!(await services.limits.allows(['keptAnswersByAddress', rateLimitKeyOf(address)]))) return;
  const kept: Kept = {
    answer,
    cookies: [...cookies].map(([name, line]) => ({ name, line, replaced: readCookie(headers, name) })),
  };
  const record = { version: 1, sealed: await seal(kept, services.settings.SECRET) };
  await services.ephemeral.create(id, record, KEEP_MS);
}

async function replay({ services, headers, cookies }: Call, id: string): Promise<HttpResponse | undefined> {
  const record = await services.ephemeral.read<{ version: number; sealed: string }>(id).catch(() => undefined);
  const kept = record && (await unseal<Kept>(record.sealed, services.settings.SECRET))?.data;
  for (const { name, line, replaced } of kept?.cookies ?? []) {
    // The browser may have got a newer one since.
    if (readCookie(headers, name) === replaced) cookies.set(name, line);
  }
  return structuredClone(kept?.answer);
}

/** Only a success is kept. While the ephemeral store is down, a call works as it does with no key. */
export async function answerOnce(call: Call, respond: () => Promise<HttpResponse>): Promise<HttpResponse> {
  const key = call.headers.get('retry-key') ?? '';
  if (!/^[\da-f]{32}$/.test(key)) return respond();
  const id = `answer:${hashToken(`${call.request.method} ${call.request.target} ${key}`)}`;
  const earlier = await replay(call, id);
  if (earlier) return earlier;
  try {
    const answer = await respond();
    await keep(call, id, answer).catch(() => undefined);
    return answer;
  } catch (refusal) {
    // The first try may have been slow, and have ended meanwhile.
    const meanwhile = await replay(call, id);
    if (!meanwhile) throw refusal;
    return meanwhile;
  }
}
