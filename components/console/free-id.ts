/** `wanted`, or the first of `wanted-2`, `wanted-3`… that is not taken. */
export function freeId(wanted: string, taken: string[]): string {
  let id = wanted;
  for (let number = 2; taken.includes(id); number++) id = `${wanted}-${number}`;
  return id;
}
