import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makePrivate } from '@/lib/platform/base/files';
import { secretList } from './environment';
import { readTextFile } from './text-file';

function generate(path: string): void {
  // Written aside and then linked, so that processes starting together agree and none reads half a file.
  const draft = `${path}.${randomUUID()}`;
  writeFileSync(draft, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}

/** The secrets kept in the data folder; one is generated on first use. */
export function storedSecrets(dataDir: string, faults: string[]): string[] {
  const path = join(dataDir, 'secret');
  if (!existsSync(path)) generate(path);
  const text = readTextFile(path, faults);
  if (text === undefined) return [];
  const result = secretList.safeParse(text);
  if (result.error) faults.push(`${path} ${result.error.issues[0]?.message}.`);
  return result.data ?? [];
}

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
