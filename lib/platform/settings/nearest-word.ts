function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_cell, column) => column);
  for (const [line, letter] of [...from].entries()) {
    let left = line + 1;
    const above = row;
    const cells = [...to].map((other, column) => {
      const replaced = (above[column] ?? 0) + (letter === other ? 0 : 1);
      return (left = Math.min(replaced, left + 1, (above[column + 1] ?? 0) + 1));
    });
    row = [line + 1, ...cells];
  }
  return row.at(-1) ?? 0;
}

/** The word that was probably meant, if any is near enough. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const distances = words.map((word) => editDistance(typed.toLowerCase(), word.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, typed.length / 3) ? words[distances.indexOf(least)] : undefined;
}
