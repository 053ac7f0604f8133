// SQLite's lower() knows only ASCII, and so does PostgreSQL's under the C locale.

import { type RawBuilder, sql } from 'kysely';

/** The letters of a text that lower() may miss, each in both cases. */
export function casePairsIn(text: string): [lower: string, upper: string][] {
  // By way of upper case too, since σ and ς share their capital.
  const letters = new Set([...text, ...text.toUpperCase()].map((letter) => letter.toLowerCase()));
  return [...letters]
    .map((lower): [string, string] => [lower, lower.toUpperCase()])
    .filter(([lower, upper]) => lower !== upper && /^\P{ASCII}{2}$/u.test(lower + upper));
}

/** Folds the case of `value` as far as a comparison with `text` needs. Fold both sides with it. */
export function caseless(value: RawBuilder<unknown>, text: string): RawBuilder<string> {
  return casePairsIn(text).reduce(
    (folded, [lower, upper]) => sql<string>`replace(${folded}, ${lower}, ${upper})`,
    sql<string>`lower(${value})`,
  );
}
