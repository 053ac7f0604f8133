export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

/** The median of each field over the rounds. */
export function medians(rounds) {
  return Object.fromEntries(
    Object.keys(rounds[0]).map((field) => [
      field,
      quantile(
        rounds.map((round) => round[field]),
        0.5,
      ),
    ]),
  );
}
