import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { makePrivate } from '@/lib/platform/base/files';

const OURS = /^(secret|scanpass\.db(-wal|-shm|-journal)?)$/;
const SET_ASIDE = /^replaced-\d/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** For files that were copied there, or that an earlier release made. The folder may be shared, so the rest of it is left alone. */
export function makeDataPrivate(folder: string): void {
  for (const name of namesIn(folder)) {
    if (OURS.test(name)) makePrivate(join(folder, name));
    else if (SET_ASIDE.test(name)) makeDataPrivate(join(folder, name));
  }
}
