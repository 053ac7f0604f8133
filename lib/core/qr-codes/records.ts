import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import type { EphemeralStore } from '@/lib/platform/ephemeral-store/store';
import type { RequestContext } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import type { Services } from '@/lib/platform/services/services';
import { Problem } from '@/lib/shared/problem';
import { type Code, EXPIRED, type Refusal } from './code';

/** Where a code is stored, and the key that the record found there must carry. */
export interface CodeRef {
  readonly kind: 'login' | 'reverse';
  readonly id: string;
  readonly key: string;
}

const lifetimeOf = (code: Code): number => Math.max(1, code.expiresAt - Date.now());

export function refusalProblem({ refused, detail }: Refusal, code?: Code): Problem {
  return new Problem(refused, detail, { state: code?.state });
}

export async function createCode(
  { ephemeral, metrics, counter }: Services,
  ref: CodeRef,
  code: Code,
): Promise<boolean> {
  const created = await ephemeral.create(ref.id, code, lifetimeOf(code));
  if (!created) return false;
  metrics.codes.inc({ kind: ref.kind, outcome: 'created' });
  counter.note(ref.kind, undefined, code);
  return true;
}

export async function findCode<C extends Code>(ephemeral: EphemeralStore, ref: CodeRef): Promise<C | undefined> {
  const code = await ephemeral.read<C>(ref.id);
  return code?.key === ref.key && code.expiresAt > Date.now() ? code : undefined;
}

export async function requireCode<C extends Code>(ephemeral: EphemeralStore, ref: CodeRef): Promise<C> {
  const code = await findCode<C>(ephemeral, ref);
  if (!code) throw refusalProblem(EXPIRED);
  return code;
}

/**
 * Applies one step of a flow atomically, and throws its refusal as a Problem. A step that loses a race runs again on
 * the winner's record; a code has only a few versions, so that ends. `changed` tells of a new state.
 */
export async function advance<C extends Code>(
  { ephemeral, metrics, counter }: Services,
  ref: CodeRef,
  step: (code: C, now: number) => C | Refusal,
): Promise<{ code: C; changed: boolean }> {
  // Most steps follow a change that this node has just heard of, which saves a read. Only a swap can prove it current.
  for (let recent = ephemeral.readCached?.<C>(ref.id); ; recent = undefined) {
    const current = recent?.key === ref.key ? recent : await requireCode<C>(ephemeral, ref);
    const outcome = step(current, Date.now());
    if (current === recent && ('refused' in outcome || outcome === current)) continue;
    if ('refused' in outcome) throw refusalProblem(outcome, current);
    if (outcome === current) return { code: current, changed: false };
    const code = { ...outcome, version: current.version + 1 };
    // A version is kept for as long as the one before it, or a stale copy of that could outlive it on a mirror.
    if (!(await ephemeral.swap(ref.id, code, Math.max(lifetimeOf(code), lifetimeOf(current))))) continue;
    const changed = code.state !== current.state;
    if (changed) metrics.codes.inc({ kind: ref.kind, outcome: code.state });
    counter.note(ref.kind, current, code);
    return { code, changed };
  }
}

/** Charges a new code to the limits, and gives the screen's secret with the fields that every code starts with. */
export async function startCode(
  { services, address }: RequestContext,
  lifetimeSeconds: number,
): Promise<{ secret: string; basics: Omit<Code, 'key' | 'state'> }> {
  await services.limits.charge('codesByAddress', rateLimitKeyOf(address));
  const createdAt = Date.now();
  const expiresAt = createdAt + lifetimeSeconds * 1000;
  services.capacity.reserve(expiresAt);
  const secret = randomToken(32);
  return { secret, basics: { version: 1, secretHash: hashToken(secret), createdAt, expiresAt } };
}
