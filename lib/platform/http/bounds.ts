// The bounds of every JSON body. They are checked before its schema, which would make an error of each wrong item.

import { type Fault, fieldError } from '@/lib/shared/faults';
import { invalidFields } from '@/lib/shared/problem';
import { MAX_BODY_BYTES } from './incoming';

/** Of a list, and of an object's keys. */
export const MAX_ITEMS = 1000;
const MAX_DEPTH = 16;

/** For a route that takes more than 16 KiB. */
export interface LargeBody {
  bytes: number;
  /** The fields whose text may fill it. */
  texts?: string[];
  /** The lists that may be longer, with their own bounds. */
  lists?: Map<string, number>;
}

export const maxLengthOf = (field: string, large?: LargeBody): number =>
  large?.texts?.includes(field) ? large.bytes : MAX_BODY_BYTES;

export const maxItemsOf = (field: string, large?: LargeBody): number => large?.lists?.get(field) ?? MAX_ITEMS;

function faultOf(value: unknown, path: string[], large?: LargeBody): Fault | undefined {
  const field = path.at(-1) ?? '';
  if (typeof value === 'string') {
    const most = maxLengthOf(field, large);
    return value.length > most ? ['too_long', { maximum: most }] : undefined;
  }
  if (typeof value !== 'object' || value === null) return undefined;
  if (path.length >= MAX_DEPTH) return ['too_deep', { maximum: MAX_DEPTH }];
  const [size, most] = Array.isArray(value)
    ? [value.length, maxItemsOf(field, large)]
    : [Object.keys(value).length, MAX_ITEMS];
  return size > most ? ['too_many', { maximum: most }] : undefined;
}

export function checkBounds(value: unknown, large?: LargeBody, path: string[] = []): void {
  const fault = faultOf(value, path, large);
  if (fault) throw invalidFields(fieldError(path.join('.'), ...fault));
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value)) checkBounds(item, large, [...path, key]);
}
