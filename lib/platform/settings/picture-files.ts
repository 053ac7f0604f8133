// In scanpass.yaml a picture may be a path. It becomes the data URL that the admin API takes, so one schema checks both.

import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Document, isPair, isScalar, visit } from 'yaml';
import { fieldError } from '@/lib/shared/faults';
import { PICTURE_LIMITS, type PictureKind } from '@/lib/shared/picture-limits';
import { sizeFault } from './picture-schema';

function readPicture(kind: PictureKind, path: string): Buffer | string {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return 'is not a file';
  const tooHeavy = sizeFault(kind, statSync(path).size);
  return tooHeavy ? fieldError('', ...tooHeavy).message : readFileSync(path);
}

function bytesOrFault(kind: PictureKind, given: string, folder: string): Buffer | string {
  if (/^https?:\/\//i.test(given)) return 'must be a file, not a URL: this service serves its pictures itself';
  const path = resolve(folder, given);
  try {
    const read = readPicture(kind, path);
    return typeof read === 'string' ? `names ${path}, which ${read}` : read;
  } catch (error) {
    return `names ${path}, which cannot be read (${(error as NodeJS.ErrnoException).code})`;
  }
}

/** A relative path starts at `folder`. One that fails is reported and left out. */
export function inlinePictures(
  document: Document,
  folder: string,
  report: (offset: number, fault: string) => void,
): void {
  visit(document, {
    Pair(_key, { key, value }, ancestors) {
      const name = String(key);
      if (!Object.hasOwn(PICTURE_LIMITS, name) || !isScalar(value)) return undefined;
      if (typeof value.value !== 'string' || value.value.startsWith('data:')) return undefined;
      const read = bytesOrFault(name as PictureKind, value.value, folder);
      if (typeof read !== 'string') return void (value.value = `data:;base64,${read.toString('base64')}`);
      const owners = ancestors.filter(isPair).map((pair) => String(pair.key));
      report(value.range?.[0] ?? 0, `${[...owners, name].join('.')} ${read}`);
      return visit.REMOVE;
    },
  });
}
