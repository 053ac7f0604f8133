// The monotonic clock, because a screen's own clock may be wrong or be corrected while it waits.

export function deadlineIn(seconds: number): number {
  return performance.now() + seconds * 1000;
}

export function secondsLeft(deadline: number): number {
  return Math.max(0, Math.ceil((deadline - performance.now()) / 1000));
}

export function formatCountdown(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${`0${seconds % 60}`.slice(-2)}`;
}
