import { Problem } from '@/lib/base/problem';
import { tokenMatches } from '@/lib/base/tokens';
import type { CodeView } from '@/lib/base/wire';
import { bearerToken, type Call, queryOf } from '@/lib/http/call';
import { eventStream } from '@/lib/http/event-stream';
import { json, noContent } from '@/lib/http/respond';
import type { Code } from './code';
import { followCode } from './follow';
import { type CodeRef, requireCode } from './records';

/** What the status routes need to know about one kind of code. */
export interface CodeKind<C extends Code> {
  refOf(call: Call): CodeRef;
  view(code: C): CodeView;
  readonly finalStates: readonly C['state'][];
}

/** Reads a code for the screen that made it. */
export async function requireOwnCode<C extends Code>({ headers, services }: Call, ref: CodeRef): Promise<C> {
  const secret = bearerToken(headers);
  if (secret === undefined) {
    throw new Problem('unauthenticated', 'Send the secret of this code as "Authorization: Bearer <secret>".');
  }
  const code = await requireCode<C>(services.live, ref);
  if (!tokenMatches(secret, code.secretHash)) throw new Problem('forbidden', 'That is not the secret of this code.');
  return code;
}

function versionAfter(request: Request): number | undefined {
  const after = queryOf(request).get('after');
  if (after === null) return undefined;
  if (/^\d{1,15}$/.test(after)) return Number(after);
  throw new Problem('invalid_request', 'after must be a whole number: the last version seen.', { field: 'after' });
}

function holdUntilNewer({ request, services }: Call, ref: CodeRef, known: number, after: number): Promise<void> {
  return new Promise((resolve) => {
    const release = (): void => {
      leave();
      stopFollowing();
      clearTimeout(timer);
      request.signal.removeEventListener('abort', release);
      resolve();
    };
    const leave = services.waiters.enter(ref.id, release);
    const stopFollowing = followCode(services.live, ref, known, (code) => (!code || code.version > after) && release());
    const timer = setTimeout(release, services.settings.POLL_HOLD_SECONDS * 1000);
    if (request.signal.aborted) release();
    else request.signal.addEventListener('abort', release);
  });
}

export async function pollStatus<C extends Code>(kind: CodeKind<C>, call: Call): Promise<Response> {
  const ref = kind.refOf(call);
  const code = await requireOwnCode<C>(call, ref);
  const after = versionAfter(call.request);
  if (after === undefined || code.version > after) return json(kind.view(code));
  await holdUntilNewer(call, ref, code.version, after);
  return json(kind.view(await requireCode<C>(call.services.live, ref)));
}

export async function streamStatus<C extends Code>(kind: CodeKind<C>, call: Call): Promise<Response> {
  const ref = kind.refOf(call);
  const first = await requireOwnCode<C>(call, ref);
  if (call.request.method === 'HEAD') return noContent();
  const { live, waiters } = call.services;

  return eventStream(call.request.signal, (sink) => {
    let version = 0;
    const send = (code: C | undefined): void => {
      const view = code ? kind.view(code) : { state: 'expired', version: version + 1, expires_in: 0 };
      version = view.version;
      sink.send('state', version, view);
      if (!code || kind.finalStates.includes(code.state)) queueMicrotask(sink.close);
    };
    const leave = waiters.enter(ref.id, sink.close);
    send(first);
    const stopFollowing = followCode(live, ref, first.version, send);
    return () => {
      stopFollowing();
      leave();
    };
  });
}
