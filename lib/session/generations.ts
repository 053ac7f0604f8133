// Each renewal raises a session's generation, and a cookie names the generation it was sealed with. The one before
// keeps working until the new one has been used and the grace has passed, so parallel requests and lost replies sign
// nobody out. An older cookie after that can only be a copy.

export interface Generations {
  readonly generation: number;
  /** When each earlier generation stops working; null while its successor is unused. */
  readonly graces: Readonly<Record<number, number | null>>;
}

export function raise({ generation, graces }: Generations, now: number): Generations {
  const running = Object.entries(graces).filter(([, endsAt]) => endsAt === null || endsAt > now);
  return { generation: generation + 1, graces: { ...Object.fromEntries(running), [generation]: null } };
}

/** The generations after a cookie of generation `shown` was used: the same object if nothing changes. */
export function present(state: Generations, shown: number, now: number, graceMs: number): Generations | 'reused' {
  const { generation, graces } = state;
  if (shown < generation) {
    const endsAt = graces[shown];
    return endsAt === null || (endsAt !== undefined && endsAt > now) ? state : 'reused';
  }
  // Only we can seal a cookie, so one from the future means that the database was restored from a backup.
  if (shown > generation) return { generation: shown, graces: { [shown - 1]: now + graceMs } };
  return graces[shown - 1] === null ? { generation, graces: { ...graces, [shown - 1]: now + graceMs } } : state;
}
