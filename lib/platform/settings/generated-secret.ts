import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
