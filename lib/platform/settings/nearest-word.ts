import { distance } from 'fastest-levenshtein';

/** The word that was probably meant, if any is near enough. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const distances = words.map((word) => distance(typed.toLowerCase(), word.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, typed.length / 3) ? words[distances.indexOf(least)] : undefined;
}
