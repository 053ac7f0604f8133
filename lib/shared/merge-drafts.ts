// A three-way merge of two people's changes to one form: maps by key, and lists by item.

import { splitList } from './lists';

/** Of a list that the form holds as text. */
export interface ListFormat {
  split: (text: string) => string[];
  separator: string;
  /** An empty list lets everyone in, so it is a choice of its own and never the result of a merge. */
  emptyMeansAll?: boolean;
}

export const COMMA_LIST: ListFormat = { split: splitList, separator: ', ' };

export type ListFormats<Draft> = Partial<Record<keyof Draft, ListFormat>>;

export interface Merged {
  value: unknown;
  /** Both changed one thing in different ways. There the value is ours. */
  clashes: boolean;
}

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** A text that was typed and erased again is no change. */
const isUnchanged = (one: unknown, other: unknown): boolean => isSame(one ?? '', other ?? '');

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function mergeItems<Item>(base: Item[], ours: Item[], theirs: Item[]): Item[] {
  const isRemoved = (item: Item): boolean => base.includes(item) && !(ours.includes(item) && theirs.includes(item));
  return [...new Set([...theirs, ...ours])].filter((item) => !isRemoved(item));
}

export function merge(base: unknown, ours: unknown, theirs: unknown, format?: ListFormat): Merged {
  if (isUnchanged(ours, base) || isUnchanged(ours, theirs)) return { value: theirs, clashes: false };
  if (isUnchanged(theirs, base)) return { value: ours, clashes: false };
  if (format) {
    const [before = [], own = [], other = []] = [base, ours, theirs].map((text) => format.split(text as string));
    const items = mergeItems(before, own, other);
    const opensUp = format.emptyMeansAll && [own, other, items].some(({ length }) => length === 0);
    if (!opensUp) return { value: items.join(format.separator), clashes: false };
  } else if (Array.isArray(ours) && Array.isArray(theirs)) {
    return { value: mergeItems<unknown>(Array.isArray(base) ? base : [], ours, theirs), clashes: false };
  } else if (isMap(ours) && isMap(theirs)) {
    const before = isMap(base) ? base : {};
    const parts = Object.keys({ ...theirs, ...ours }).map((key) => ({
      key,
      ...merge(before[key], ours[key], theirs[key]),
    }));
    const kept = parts.filter(({ value }) => value !== undefined);
    return {
      value: Object.fromEntries(kept.map(({ key, value }) => [key, value])),
      clashes: parts.some(({ clashes }) => clashes),
    };
  }
  return { value: ours, clashes: true };
}
