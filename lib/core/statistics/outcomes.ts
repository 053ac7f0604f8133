// What one step of a code adds to the counts.
//
// No store announces an expiry, and any node may end a code. So an undecided code is entered under its deadline, and
// whoever decides it takes it out again. What is left under a deadline that has passed has expired. Every entry is an
// addition, so it does not matter which node writes first.

import type { CountedCode } from '@/lib/platform/services/statistics-counter';

const DEADLINE_STEP_MS = 10_000;
/** A decision in a code's last moment needs this long to be written. */
const GRACE_MS = 5000;
export const OPEN_UNTIL = 'open until ';

/** A number is a deadline. */
export type Outcome = 'shown' | 'scanned' | 'confirmed' | 'cancelled' | 'expired' | 'done' | 'failed' | number;

/** Of both protocols. Any other state is a decision, and only a code's first decision counts. */
const UNDECIDED = new Set(['waiting', 'scanned', 'requested', 'approved']);

const deadlineOf = ({ expiresAt }: CountedCode): number => Math.ceil(expiresAt / DEADLINE_STEP_MS) * DEADLINE_STEP_MS;

export function hasPassed(deadline: number): boolean {
  return deadline + GRACE_MS <= Date.now();
}

/** Only a scene's last result counts. */
function resultEntries({ result: before }: CountedCode, { result: after }: CountedCode): [Outcome, number][] {
  if (!after || before?.outcome === after.outcome) return [];
  return before
    ? [
        [before.outcome, -1],
        [after.outcome, 1],
      ]
    : [[after.outcome, 1]];
}

export function entriesFor(before: CountedCode | undefined, after: CountedCode): [Outcome, number][] {
  if (before && !UNDECIDED.has(before.state)) return resultEntries(before, after);
  const entries: [Outcome, number][] = [before ? [deadlineOf(before), -1] : ['shown', 1]];
  // A screen cancels a code that it no longer shows. Nobody refused it: it went unused.
  const wasLeft = after.state === 'cancelled' && (before?.state === 'waiting' || after.reason === 'screen_left');
  if (wasLeft) return [...entries, ['expired', 1]];
  if (before?.state === 'waiting' && after.state !== 'waiting') entries.push(['scanned', 1]);
  if (UNDECIDED.has(after.state)) entries.push([deadlineOf(after), 1]);
  else entries.push([after.state === 'cancelled' ? 'cancelled' : 'confirmed', 1]);
  return entries;
}

export function toStored(outcome: Outcome): string {
  return typeof outcome === 'number' ? OPEN_UNTIL + outcome : outcome;
}

export function fromStored(text: string): Outcome {
  return text.startsWith(OPEN_UNTIL) ? Number(text.slice(OPEN_UNTIL.length)) : (text as Outcome);
}
