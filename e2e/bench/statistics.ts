export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

/** The median of each field over the rounds that have it. */
export function medians(rounds) {
  const fields = Object.keys(Object.assign({}, ...rounds));
  const valuesOf = (field) => rounds.flatMap((round) => round[field] ?? []);
  return Object.fromEntries(fields.map((field) => [field, quantile(valuesOf(field), 0.5)]));
}
