import { Problem } from '@/lib/base/problem';
import type { LiveStore } from '@/lib/live/store';
import { type Code, EXPIRED, type Refusal } from './code';

/** Where a code is stored, and the key that the record found there must carry. */
export interface CodeRef {
  readonly id: string;
  readonly key: string;
}

const lifetimeOf = (code: Code): number => Math.max(1, code.expiresAt - Date.now());

export function refusalProblem({ refused, detail }: Refusal, code?: Code): Problem {
  return new Problem(refused, detail, { state: code?.state });
}

export function createCode(live: LiveStore, ref: CodeRef, code: Code): Promise<boolean> {
  return live.create(ref.id, code, lifetimeOf(code));
}

export async function findCode<C extends Code>(live: LiveStore, ref: CodeRef): Promise<C | undefined> {
  const code = await live.read<C>(ref.id);
  return code?.key === ref.key && code.expiresAt > Date.now() ? code : undefined;
}

export async function requireCode<C extends Code>(live: LiveStore, ref: CodeRef): Promise<C> {
  const code = await findCode<C>(live, ref);
  if (!code) throw refusalProblem(EXPIRED);
  return code;
}

/**
 * Applies one step of a flow atomically, and throws its refusal as a Problem. A step that loses a race runs again on
 * the winner's record; a code has only a few versions, so that ends.
 */
export async function advance<C extends Code>(
  live: LiveStore,
  ref: CodeRef,
  step: (code: C, now: number) => C | Refusal,
): Promise<{ code: C; changed: boolean }> {
  for (;;) {
    const current = await requireCode<C>(live, ref);
    const outcome = step(current, Date.now());
    if ('refused' in outcome) throw refusalProblem(outcome, current);
    if (outcome === current) return { code: current, changed: false };
    const code = { ...outcome, version: current.version + 1 };
    if (await live.swap(ref.id, code, lifetimeOf(code))) return { code, changed: true };
  }
}
