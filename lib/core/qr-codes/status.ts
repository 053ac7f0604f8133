import { isInUndoWindow, type Opened, sessionOfCode, UNDO_WINDOW_MS } from '@/lib/core/session/undo-window';
import { secondsUntil } from '@/lib/platform/base/time';
import { tokenMatches } from '@/lib/platform/base/tokens';
import { bearerToken, type Call, queryOf } from '@/lib/platform/http/context';
import { EventStream } from '@/lib/platform/http/event-stream';
import type { Incoming } from '@/lib/platform/http/incoming';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { bearerScheme, type Guard } from '@/lib/platform/http/route';
import type { Services } from '@/lib/platform/services/services';
import type { CodeView } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { type Code, EXPIRED } from './code';
import { type CodeRef, findCode, refusalProblem } from './records';
import { watchStoredCode } from './watch';

/** What the status routes need to know about one kind of code. */
export interface CodeKind<C extends Code> {
  refOf(call: Call): CodeRef;
  view(code: C): CodeView;
  /** Its stream ends there. */
  isFinal(code: C): boolean;
  /** When its record is gone, and the session that it opened is left. */
  viewOfSpent(opened: Opened): Omit<CodeView, 'version' | 'expires_in'>;
}

/** A code whose record is gone. */
export interface Spent {
  readonly state: 'spent';
  readonly opened: Opened;
}

/** Higher than any that a record reaches. */
const SPENT_VERSION = 1_000_000;

export const isSpent = (code: Code | Spent): code is Spent => code.state === 'spent';

export function viewOf<C extends Code>(kind: CodeKind<C>, code: C | Spent): CodeView {
  if (!isSpent(code)) return kind.view(code);
  const expires_in = secondsUntil(code.opened.created_at + UNDO_WINDOW_MS);
  return { ...kind.viewOfSpent(code.opened), version: SPENT_VERSION, expires_in };
}

async function findSpent({ db }: Services, ref: CodeRef): Promise<Spent | undefined> {
  const opened = await sessionOfCode(db, ref.key);
  const isOfKind = opened?.code.secretHash !== undefined && (opened.via === 'qr') === (ref.kind === 'login');
  return isOfKind && isInUndoWindow(opened) ? { state: 'spent', opened } : undefined;
}

async function requireOwnCode<C extends Code>({ headers, services }: Call, ref: CodeRef): Promise<C | Spent> {
  const secret = bearerToken(headers);
  if (secret === undefined) {
    throw new Problem('unauthenticated', 'Send the secret of this code as "Authorization: Bearer <secret>".');
  }
  const code = (await findCode<C>(services.ephemeral, ref)) ?? (await findSpent(services, ref));
  if (!code) throw refusalProblem(EXPIRED);
  const { secretHash = '' } = isSpent(code) ? code.opened.code : code;
  if (!tokenMatches(secret, secretHash)) throw new Problem('forbidden', 'That is not the secret of this code.');
  return code;
}

/** The screen that made the code. The handler's `caller` is that code. */
export function screenOf<C extends Code>(kind: CodeKind<C>): Guard<C | Spent> {
  return {
    schemes: { screenSecret: bearerScheme('The `secret` that came with the code') },
    admit: (call) => requireOwnCode<C>(call, kind.refOf(call)),
  };
}

export const LONG_POLL = { after: 'Hold the answer until the version is higher than this, or the hold ends' };

function versionAfter(request: Incoming): number | undefined {
  const after = queryOf(request).get('after');
  if (after === null) return undefined;
  if (/^\d{1,15}$/.test(after)) return Number(after);
  throw new Problem('invalid_request', 'after must be a whole number: the last version seen.', { field: 'after' });
}

/** Each `holder` has its own share of open requests. */
export function holdUntilNewer(
  { request, services }: Call,
  ref: CodeRef,
  known: number,
  after: number,
  holder = ref.id,
): Promise<void> {
  return new Promise((resolve) => {
    const release = (): void => {
      leave();
      stopFollowing();
      clearTimeout(timer);
      stopListening();
      resolve();
    };
    const leave = services.openRequests.enter(holder, release);
    const stopFollowing = watchStoredCode(
      services.ephemeral,
      ref,
      known,
      (code) => (!code || code.version > after) && release(),
    );
    const timer = setTimeout(release, services.settings.POLL_HOLD_SECONDS * 1000);
    const stopListening = request.onAbort(release);
  });
}

export async function pollStatus<C extends Code>(kind: CodeKind<C>, call: Call<C | Spent>): Promise<HttpResponse> {
  const ref = kind.refOf(call);
  const code = call.caller;
  const after = versionAfter(call.request);
  // Nothing more can come of it.
  if (isSpent(code) && after === SPENT_VERSION) throw refusalProblem(EXPIRED);
  if (after === undefined || isSpent(code) || code.version > after) return json(viewOf(kind, code));
  await holdUntilNewer(call, ref, code.version, after);
  return json(viewOf(kind, await requireOwnCode<C>(call, ref)));
}

/** Kept apart from the request's handler, so that an open stream holds on to nothing else of it. */
function openStream<C extends Code>(
  kind: CodeKind<C>,
  { ephemeral, openRequests }: Services,
  request: Incoming,
  ref: CodeRef,
  first: C | Spent,
): EventStream {
  const stream = new EventStream(() => {
    leave();
    stopFollowing();
    stopListening();
  });
  let version = 0;
  const send = (code: C | Spent | undefined): void => {
    const view = code ? viewOf(kind, code) : { state: 'expired', version: version + 1, expires_in: 0 };
    version = view.version;
    stream.send('state', version, view);
    if (!code || isSpent(code) || kind.isFinal(code)) stream.close();
  };
  const leave = openRequests.enter(ref.id, stream.close);
  const stopFollowing = watchStoredCode<C>(ephemeral, ref, isSpent(first) ? 0 : first.version, send);
  const stopListening = request.onAbort(stream.close);
  send(first);
  return stream;
}

export function streamStatus<C extends Code>(kind: CodeKind<C>, call: Call<C | Spent>): HttpResponse {
  const { request, services, caller: first } = call;
  return request.method === 'HEAD'
    ? noContent()
    : openStream(kind, services, request, kind.refOf(call), first).answer();
}
